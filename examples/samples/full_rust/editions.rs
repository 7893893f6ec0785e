async fn gen(x: &'r#a dyn T) { cr#"a"#; br"b" }
