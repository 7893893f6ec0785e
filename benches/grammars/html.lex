// HTML, with a mode for the inside of a tag.
Text = r"[^<&]+";
Entity = r"&(#?[0-9A-Za-z]+;)?";
Comment = r"<!--([^-]|-[^-])*-->";
Declaration = r"<![A-Za-z][^>]*>";
Open = r"<[A-Za-z][A-Za-z0-9-]*", goto(Tag);
Close = r"</[A-Za-z][A-Za-z0-9-]*", goto(Tag);
Less = "<";

mode Tag {
    skip r"[ \t\r\n]+";
    Attribute = r"[A-Za-z_:][A-Za-z0-9_:.-]*";
    Equals = "=";
    Value = r#""[^"]*"|'[^']*'"#;
    End = r"/?>", goto(Main);
    Other = r"(?s:.)", priority = -1;
}
