// Words of any script.
skip r"\s+";

Word = r"\p{L}[\p{L}\p{M}]*";
Number = r"[0-9]+([.,][0-9]+)?";
Punctuation = r"\p{P}";
Other = r"(?s:.)", priority = -1;
