; Part of idl-python.tpl: Python's keywords, and the names that a field or method must not hide.

%assign R "
    and as assert async await break class continue def del elif else except finally for from global if
    import in is lambda nonlocal not or pass raise return try while with yield
    bool bytes dataclasses datetime decimal float int list mro self str typing
"
