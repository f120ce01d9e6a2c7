"""The kinds of job. Each plan lists its modules and renders one.

Read in this order:

base         what all plans share: #SYSTEM, and prompts answered by `defines`
plain        a template with no sections, once or for each instance of a list
utility      one #UTILITY
application  an application, driven by its own template or by tplgen
hosts        wrappers around the engine's `Host`, for dry runs and for recording reads
"""
