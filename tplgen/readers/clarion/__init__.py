"""Reads and writes Clarion's exports: DCTX and TXD for dictionaries, TXA for applications.

Read in order:

    xml_tree, dctx                 DCTX, which is XML
    lines, dates, declarations     what the text formats share
    txd                            a dictionary as text
    txa, txa_prompts, txa_embeds   an application as text
    blocks                         the pieces of TXA inside a template
    extras, txd_writer, txa_writer writing both text formats, for #EXPORT
"""
