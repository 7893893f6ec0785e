f(0o17, 0b101, 0x1FFFFFFFFFFFFFFFF, 2j)
f('a\tb', r'\t', r'''\n''', b'\x41', b'''\101''', br'\x41', '\N{BULLET}')
f(f'{{\t', fr'\t')
