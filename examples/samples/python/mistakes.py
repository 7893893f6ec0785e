a = "\x1"
b = f"\x1 \N{DASH"
e = f"({a)", f"{a]}"
print("never closed)
c = f'nor this
if a:
        b
    c
d = """nor this
