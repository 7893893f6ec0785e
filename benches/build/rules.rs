//! Reads the benchmark's specs, which keep to one literal or one regex on each line.

pub struct Rule {
    /// An index into the kinds, or `None` for a skip.
    pub kind: Option<usize>,
    pub literal: Option<String>,
    pub regex: String,
    pub ignore_case: bool,
    pub mode: usize,
    pub goto: Option<usize>,
}

pub struct Grammar {
    pub kinds: Vec<String>,
    pub modes: Vec<String>,
    /// Literals first, so that the earliest rule wins every tie.
    pub rules: Vec<Rule>,
}

fn index(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })
}

pub fn read(text: &str) -> Grammar {
    let mut grammar = Grammar { kinds: Vec::new(), modes: vec!["Main".to_owned()], rules: Vec::new() };
    let mut mode = 0;
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        let (Some(open), Some(close)) = (line.find('"'), line.rfind('"')) else {
            mode = line.strip_prefix("mode ").map_or(if line == "}" { 0 } else { mode }, |rest| {
                index(&mut grammar.modes, rest.trim_end_matches([' ', '{']))
            });
            continue;
        };
        let (head, value, options) = (&line[..open], &line[open + 1..close], &line[close..]);
        let literal = head.ends_with(' ').then(|| value.to_owned());
        grammar.rules.push(Rule {
            kind: head.split_once(" =").map(|(name, _)| index(&mut grammar.kinds, name)),
            regex: literal.as_deref().map_or(value.to_owned(), regex_syntax::escape),
            literal,
            ignore_case: options.contains("ignore(case)"),
            mode,
            goto: options
                .split(['(', ')'])
                .skip_while(|word| !word.ends_with("goto"))
                .nth(1)
                .map(|name| index(&mut grammar.modes, name)),
        });
    }
    grammar.rules.sort_by_key(|rule| rule.literal.is_none());
    grammar
}
