f"""it's
{a:\N{BULLET}^
{b}}""", rf"""{a:\n}""", f"{a:'^9\t}", rf"{a:\N{b}}", f"{a:\{b}}"
t"{a}", t"""{a}""", rt"{a}", tr"""{a}"""
g(f"{a:.2f")
g(rf"{a:\t")
g(f"{a['b]}")
g(f"{a} (b))
0777, 1__0, 0b2, 1if a else 2
