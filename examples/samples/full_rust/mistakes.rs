'\q' b"\q" b'a ;
b"never closed
