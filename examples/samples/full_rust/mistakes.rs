'\q' b"\q" b'a ; 'ab' '' '=xy'
b"never closed
