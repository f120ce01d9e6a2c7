"""Prompts with no dialogs: answers come from the model or from `defines`, else from the defaults.

Read in this order:

form       declares a template's prompts as symbols
kinds      what each type of prompt accepts, and its default
answers    puts answers into the prompts
names      checks answers that name a table, a field or the like
dialog     what the IDE does as a dialog opens and closes: #PREPARE, #WITH, #VALIDATE
exports    the same for an export, which may be older than its dictionary or templates
listing    `tplgen prompts`
interview  asks a person, for `tplgen prompts --ask`
spelling   turns what was answered back into `defines`
"""
