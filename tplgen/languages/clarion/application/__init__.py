"""Applications: modules and procedures, and the extensions and code that a model adds to them.

Read in this order:

assembly     the whole application in one run
units        the application, a module or a procedure, and how it is generated
components   a template in use, with its own symbols and answers
sections     finds the template of a unit
additions    finds the templates of a unit's extensions, and checks their placement
placed_code  the model's code at embed points
directives   #GENERATE, #CONTEXT, #EXPORT and #IMPORT
defaults     what templates supply to a hand-written model: #DEFAULT, #LOCALDATA and the like
controls     puts a control template's controls into a window
history      what an application that drives itself remembers between runs
"""
