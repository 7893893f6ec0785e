// A template language like Jinja, whose mode changes every few tokens.
Text = r"[^{]+";
Brace = "{";
Comment = r"\{#([^#]|#+[^#}])*#+\}";
Output = "{{", goto(Code);
Statement = "{%", goto(Code);

mode Code {
    skip r"[ \t\r\n]+";
    OutputEnd = "}}", goto(Main);
    StatementEnd = r"-?%\}", goto(Main);
    And = "and";
    Block = "block";
    Elif = "elif";
    Else = "else";
    Endblock = "endblock";
    Endfor = "endfor";
    Endif = "endif";
    Extends = "extends";
    For = "for";
    If = "if";
    In = "in";
    Include = "include";
    Is = "is";
    Not = "not";
    Or = "or";
    Set = "set";
    Name = r"[A-Za-z_][A-Za-z0-9_]*";
    Number = r"[0-9]+(\.[0-9]+)?";
    Str = r#""[^"]*"|'[^']*'"#;
    Operator = r"[-+*/%~|.,:()\[\]]|[<>=!]=?";
    Other = r"(?s:.)", priority = -1;
}
