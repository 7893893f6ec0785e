def greet(names, width=0x10):  # a comment
    for name in names:
        if (n := len(name)) > 1.5 + \
                width:
            print(f"{name!r:>{width}} \N{DASH} {names[0:1]}", rf'\{n}')
    return """two
lines"""
