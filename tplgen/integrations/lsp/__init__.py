"""`tplgen lsp`, the language server. Read the modules in this order:

server        the protocol's handlers, and when files are checked
documents     the text of files, and positions in the editor's units
diagnostics   tplgen's diagnostics in the protocol's form, and their quick fixes
clarion/      completion, hover and navigation in Clarion templates
worker        a process for analysis/, so that slow or runaway work never blocks the server
analysis/     whatever loads a job: it calls the engine with the editor's unsaved text
"""
