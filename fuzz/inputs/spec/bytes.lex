option utf8 = false;
A = br"[\x80-\xFF]+?a";
B = b"\xFF" any, push(Main);
W = r"[a-z]+"; K = "if"; S = ":"; P = "::"; skip " ";
