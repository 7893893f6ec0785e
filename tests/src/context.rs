//! Random grammars with context rules: conditions, captures, delimiters, inheritance, `otherwise`, `queue` and layout.

use crate::model::{BlockRules, Closer, Grammar, Layout, Mode, Re, Rule, Switch, Tag};
use crate::random::{self, Rng, class, text};

/// Adds a rule for a new token, in some modes, and gives the token's name.
fn add(grammar: &mut Grammar, rng: &mut Rng, rule: Rule) -> String {
    let kind = 1000 + grammar.rules.len();
    let modes = (0..grammar.modes.len()).filter(|&mode| mode == 0 || rng.one_in(2)).collect();
    grammar.rules.insert(
        rng.below(grammar.rules.len() + 1),
        Rule { kind: Some(kind), modes: if rule.modes.is_empty() { modes } else { rule.modes.clone() }, ..rule },
    );
    format!("T{kind}")
}

fn tagged(rng: &mut Rng, bytes: bool) -> Rule {
    let (before, after) = (rng.pick(&["~", "=", "é"]).to_owned(), rng.pick(&["", "", "\""]).to_owned());
    let tag = Tag {
        before,
        class: rng.pick(&["[ab]", "[0-9]"]),
        least: rng.below(2),
        after,
        is_field: !bytes && rng.one_in(2),
    };
    let parts = [text(&tag.before), Re::Repeat(Box::new(class(tag.class)), tag.least, Some(3)), text(&tag.after)];
    Rule {
        pattern: Re::Seq(parts.into_iter().filter(|part| !matches!(part, Re::Text(text) if text.is_empty())).collect()),
        tag: Some(tag),
        ..Rule::default()
    }
}

fn add_delimited(grammar: &mut Grammar, rng: &mut Rng) {
    let (open, close) = rng.pick(&[("/*", "*/"), ("-", "-="), ("ab", "a"), ("é", "*")]);
    let rule = match rng.below(5) {
        0 => Rule {
            pattern: text(open),
            closer: Some(Closer::Nested(open.to_owned(), close.to_owned())),
            ..Rule::default()
        },
        1 => Rule { pattern: text(open), closer: Some(Closer::Until(close.to_owned())), ..Rule::default() },
        2 => {
            let ends = [close, "\n", "a", "0a", "_", "~~"].into_iter().take(1 + rng.below(6)).map(str::to_owned);
            Rule { pattern: text(open), closer: Some(Closer::UpTo(ends.collect())), ..Rule::default() }
        }
        3 => Rule { closer: Some(Closer::Nested(open.to_owned(), close.to_owned())), ..tagged(rng, grammar.bytes) },
        _ => Rule { closer: Some(Closer::Until(close.to_owned())), ..tagged(rng, grammar.bytes) },
    };
    let may_escape = !matches!(rule.closer, Some(Closer::UpTo(_))) && rng.one_in(3);
    let escape = may_escape.then(|| rng.pick(&["b", " ", "=="]));
    add(grammar, rng, Rule { priority: 2, escape, ..rule });
}

fn add_heredoc(grammar: &mut Grammar, rng: &mut Rng) {
    let (mode, opener) = (rng.below(grammar.modes.len()), tagged(rng, grammar.bytes));
    let pattern = Re::Repeat(Box::new(class(opener.tag.as_ref().map_or("[ab]", |tag| tag.class))), 1, None);
    let switches = vec![rng.pick(&[
        Switch::Goto(mode),
        Switch::Queue(mode),
        Switch::Queue(mode),
        Switch::Push(mode),
        Switch::Push(mode),
    ])];
    add(grammar, rng, Rule { switches, ..opener });
    let ahead = rng.one_in(3).then(|| (class("[a-z]"), false)).into_iter().collect();
    let compared = if rng.one_in(2) { tagged(rng, grammar.bytes) } else { Rule { pattern, ..Rule::default() } };
    let closer = Rule {
        at_least: compared.tag.is_some() && rng.one_in(2),
        ahead,
        same_as: true,
        priority: rng.pick(&[0, 2]),
        switches: vec![Switch::Pop],
        modes: vec![mode],
        ..compared
    };
    add(grammar, rng, closer);
}

/// Blanks that ran on over line breaks would leave few of them.
fn shorten_blanks(grammar: &mut Grammar) {
    let is_run = |rule: &&mut Rule| matches!(&rule.pattern, Re::Repeat(body, ..) if matches!(**body, Re::Class(6)));
    grammar.rules.iter_mut().filter(is_run).for_each(|rule| rule.pattern = Re::Class(6));
}

/// A line break that is a token after some tokens only.
fn add_semicolon(grammar: &mut Grammar, rng: &mut Rng) {
    let names: Vec<String> = grammar.rules.iter().filter_map(|rule| Some(format!("T{}", rule.kind?))).collect();
    let last: Vec<String> = names.into_iter().filter(|_| rng.one_in(2)).collect();
    if !last.is_empty() {
        shorten_blanks(grammar);
        let after = vec![(last, rng.one_in(2))];
        add(grammar, rng, Rule { pattern: text("\n"), priority: 2, after, ..Rule::default() });
    }
}

fn add_layout(grammar: &mut Grammar, rng: &mut Rng) {
    // Python's with a `newline`, without one, and two kinds of blocks.
    let kind = rng.below(5);
    let mut token = |pattern: Re| add(grammar, rng, Rule { pattern, priority: 3, ..Rule::default() });
    let line_break = Re::Alt(vec![text("\n"), text("\r\n")]);
    let (open, close) = (token(text("0")), token(text("1")));
    let newline = (kind < 2).then(|| token(line_break.clone()));
    let blocks = (kind > 2).then(|| BlockRules {
        after: [token(text("k")), if kind == 3 { "start".to_owned() } else { open.clone() }].into(),
        end_before: token(text("q")),
    });
    shorten_blanks(grammar);
    grammar.rules.push(Rule {
        pattern: Re::Alt([text(" "), text("\t")].into_iter().chain(newline.is_none().then_some(line_break)).collect()),
        modes: (0..grammar.modes.len()).collect(),
        ..Rule::default()
    });
    let has_consistent_tabs = blocks.is_none() && grammar.rules.len().is_multiple_of(2);
    grammar.layout = Some(Layout { newline, open, close, tab: rng.pick(&[1, 4, 8]), has_consistent_tabs, blocks });
}

fn add_conditions(grammar: &mut Grammar, rng: &mut Rng) {
    let mut names: Vec<String> = grammar.rules.iter().filter_map(|rule| Some(format!("T{}", rule.kind?))).collect();
    let mut taken: Vec<&String> = Vec::new();
    taken.extend(grammar.layout.iter().flat_map(|it| it.newline.iter().chain([&it.open, &it.close])));
    taken.extend(grammar.blocks().iter().flat_map(|blocks| blocks.after.iter().chain([&blocks.end_before])));
    let is_free = |name: &&String| !taken.contains(name);
    grammar.trivia = names.iter().filter(is_free).filter(|_| rng.one_in(6)).cloned().collect();
    names.extend(grammar.layout.iter().flat_map(|_| ["Indent", "Dedent"].map(str::to_owned)));
    names.push("start".to_owned());
    let behinds =
        [class("[a-z]"), Re::Text(rng.word(grammar.letters, 1, 3)), Re::Repeat(Box::new(class("[^a]")), 2, Some(3))];
    let (has_after, has_behind, has_boundaries) = (rng.one_in(2) && !names.is_empty(), rng.one_in(3), rng.one_in(4));
    let odds = 2 + grammar.rules.len() / 4;
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.fold) {
        while has_after && rule.after.len() < 2 && rng.one_in(odds) {
            rule.after
                .push(((0..1 + rng.below(names.len().min(6))).map(|_| rng.pick(&names)).collect(), rng.one_in(2)));
        }
        rule.behind.extend((has_behind && rng.one_in(odds)).then(|| (rng.pick(&behinds), rng.one_in(2))));
        rule.boundaries = [0, 1].map(|_| (has_boundaries && rng.one_in(odds)).then(|| !rng.one_in(3)));
    }
    grammar.eof_after = grammar.rules.iter().flat_map(|rule| &rule.after).take(2).cloned().collect();
}

/// An `error` rule that is like some other rule, with its conditions, delimiters and changes of mode, but one letter longer.
fn add_error_rule(grammar: &mut Grammar, rng: &mut Rng) {
    let like = grammar.rules[rng.below(grammar.rules.len())].clone();
    if like.tag.is_none() && !like.fold {
        let pattern = Re::Seq(vec![like.pattern.clone(), class("[a-z]")]);
        grammar.rules.push(Rule { kind: None, is_error: true, pattern, ..like });
    }
}

pub fn grammar(seed: u64) -> Grammar {
    let (mut grammar, mut rng) = (random::grammar(seed), Rng(!seed));
    let count = grammar.rules.iter().flat_map(|rule| &rule.modes).max().map_or(1, |last| last + 1);
    // Parents and the targets of `otherwise` come earlier, so that there is no circle.
    let mode = |mode: usize| Mode {
        parents: (0..mode).filter(|_| rng.one_in(3)).collect(),
        otherwise: rng
            .one_in(3)
            .then(|| if mode == 0 || rng.one_in(2) { Switch::Pop } else { Switch::Goto(rng.below(mode)) }),
        eof: rng.one_in(4),
    };
    grammar.modes = (0..count).map(mode).collect();
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.switches.is_empty()) {
        rule.switches.extend(
            rng.one_in(3)
                .then(|| rng.pick(&[Switch::Pop, Switch::PopOrStay, Switch::Push(count - 1), Switch::Goto(0)])),
        );
        if let [Switch::Pop, Switch::Push(_)] | [Switch::Goto(_), Switch::Push(_) | Switch::Goto(_)] = rule.switches[..]
        {
            rule.switches[0] = Switch::PopTo(rule.modes.len() % count);
        }
    }
    for (one_in, extend) in [
        (2, add_delimited as fn(&mut Grammar, &mut Rng)),
        (4, add_delimited),
        (3, add_heredoc),
        (3, add_semicolon),
        (2, add_layout),
        (1, add_conditions),
        (3, add_error_rule),
    ] {
        if rng.one_in(one_in) {
            extend(&mut grammar, &mut rng);
        }
    }
    grammar
}
