"""Software AG IDL and the template language of the EntireX IDL compiler."""
