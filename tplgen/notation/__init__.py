"""Clarion's notation for values and declarations, which the model, its readers and the templates share.

Read in order:

    values                                    text and numbers, their operators and literals
    numbers, dates                            arithmetic, and Clarion's date and time numbers
    pictures, number_pictures, date_pictures  formatting by @N, @D and the other pictures
    attributes, prototypes                    attribute strings and procedure prototypes
    sql_types                                 the names and arguments of SQL types
"""
