//! Makes TextMate's rules of the tokens. The repository has an entry for each mode, and for each last token that matters.

use super::Export;
use super::change::Change;
use super::groups::Opener;
use super::json::{With, object};
use super::long::LastLine;
use super::sets::literal;
use super::situations::Situations;
use super::tokens::{Kind, Token};
use crate::editor::styles;
use lexgen_automata::ids::Interner;
use lexgen_generator::interface::grammar::{Class, Closer, MAIN, ModeId, Piece};
use serde_json::Value;

/// A mode, and the class of the last token.
type Entry = (ModeId, u8);
/// A mode, and the category of the token that enters it, if that may matter.
type Entrance = (ModeId, Option<u8>);

/// What the budget is charged for a rule of the grammar besides its regex. Its objects take far more room than that does.
const BYTES_PER_RULE: usize = 1000;

struct Repository<'a> {
    export: &'a Export<'a>,
    language: &'a str,
    /// These two are by mode. The tokens are those after no token in particular.
    situations: Vec<Situations<'a>>,
    tokens: Vec<Vec<Token>>,
    entries: Interner<Entry>,
    /// For each pair of delimiters that nest: the regexes that open, close and escape.
    nests: Interner<(String, String, Option<String>)>,
}

fn include(name: &str) -> Value {
    object().with("include", format!("#{name}"))
}

fn region(begin: String, end: String) -> Value {
    // In an `end`, VS Code takes any backslash before a digit for a reference to a capture, even an escaped one.
    let mut pieces = end.split(r"\\");
    let first = pieces.next().unwrap_or_default().to_owned();
    let backslash = |next: &str| if next.starts_with(|c: char| c.is_ascii_digit()) { r"\x{5C}" } else { r"\\" };
    object().with("begin", begin).with("end", pieces.fold(first, |end, piece| end + backslash(piece) + piece))
}

/// Any of these regexes. Without any, it never matches.
fn any_of(regexes: Vec<String>) -> String {
    if regexes.is_empty() { "(?!)".to_owned() } else { regexes.join("|") }
}

/// The fields `patterns` and `repository` of the grammar.
pub(super) fn write(export: &Export, language: &str) -> (Vec<Value>, Value) {
    let situations: Vec<Situations> =
        (0..export.grammar.modes.len()).map(|mode| Situations::new(export, ModeId::new(mode))).collect();
    let tokens = situations.iter().map(|situations| situations.tokens(0)).collect();
    let mut all =
        Repository { export, language, situations, tokens, entries: Interner::default(), nests: Interner::default() };
    let (root, mut repository, mut done) = (vec![all.include((MAIN, 0))], object(), 0);
    while let Some(&(mode, last_category)) = all.entries.items.get(done).filter(|_| export.work.excess().is_none()) {
        done += 1;
        let tokens = if last_category == 0 {
            all.tokens[mode.index()].clone()
        } else {
            all.situations[mode.index()].tokens(last_category)
        };
        let mut rules: Vec<Value> = tokens.iter().flat_map(|token| all.rules(mode, token)).collect();
        // An entry needs a rule.
        rules.extend(rules.is_empty().then(|| object().with("match", any_of(Vec::new()))));
        repository = repository.with(all.name((mode, last_category)), object().with("patterns", rules));
    }
    for (index, (open, close, escape)) in all.nests.items.iter().enumerate() {
        let inside = escape.iter().map(|escape| object().with("match", escape.clone()));
        let inside: Vec<Value> = inside.chain([include(&format!("nested-{index}"))]).collect();
        repository =
            repository.with(format!("nested-{index}"), region(open.clone(), close.clone()).with("patterns", inside));
    }
    (root, repository)
}

impl Repository<'_> {
    fn name(&self, (mode, last_category): Entry) -> String {
        let grammar = self.export.grammar;
        let last = self.export.machine.situations.examples[usize::from(last_category)];
        grammar.mode_name(mode)
            + &last.map_or(String::new(), |last| format!("-after-{}", grammar.variant_name(Some(last))))
    }

    fn include(&mut self, entry: Entry) -> Value {
        self.entries.intern(&entry);
        include(&self.name(entry))
    }

    /// `rule` with the scope of a class.
    fn scoped(&self, rule: Value, class: Class) -> Value {
        class
            .into_iter()
            .fold(rule, |rule, class| rule.with("name", format!("{}.{}", styles::scope(class), self.language)))
    }

    /// Gives one capture the scope of a class.
    fn capture(&self, number: usize, class: Class) -> Value {
        object().with(number, self.scoped(object(), class))
    }

    /// The rules for one token. One that ends its mode is only coloured here, for where there is no mode to end.
    fn rules(&mut self, mode: ModeId, token: &Token) -> Vec<Value> {
        let Token { kind, regex } = token;
        if let Some(last_line) = &kind.last_line {
            return vec![self.spanning_lines(token, last_line)];
        }
        if let Some(closer) = kind.rule.and_then(|rule| self.export.grammar.rule(rule).closer.as_ref()) {
            // No regex can turn a captured bracket round, so each bracket has its own rule.
            let turns = closer.ends.iter().flatten().any(|piece| matches!(piece, Piece::Closing(..)));
            let brackets = b"([{<".iter().filter(|_| turns).map(|&bracket| Some(bracket)).chain([None]);
            return brackets
                .map(|bracket| self.delimited(&self.export.opener(token, bracket), closer, kind.class))
                .collect();
        }
        match kind.change {
            Change::Push(target) => {
                let opener = self.export.opener(token, None);
                vec![self.opening(
                    &opener,
                    self.capture(opener.token, kind.class),
                    Vec::new(),
                    (target, kind.last_category),
                )]
            }
            Change::Queue(target) => {
                let mut opener = self.export.opener(token, None);
                let rest_of_the_line = object().with("patterns", vec![self.include((mode, 0))]);
                opener.regex += r"(.*\n?)";
                let captures = self.capture(opener.token, kind.class).with(opener.captures.len() + 1, rest_of_the_line);
                vec![self.opening(&opener, captures, Vec::new(), (target, None))]
            }
            _ => {
                let last_category = kind.last_category.filter(|_| kind.change == Change::Stay);
                let bringing_in = last_category.map(|last_category| self.bringing_in(mode, token, last_category));
                bringing_in
                    .into_iter()
                    .chain([self.scoped(object().with("match", regex.clone()), kind.class)])
                    .collect()
            }
        }
    }

    fn spanning_lines(&mut self, Token { kind, regex }: &Token, last_line: &LastLine) -> Value {
        match kind.change {
            // The token is the first thing in the region of its mode.
            Change::Push(target) => {
                let own = self.scoped(region(format!(r"\G{regex}"), last_line.end()), kind.class);
                self.opening(&Opener::before(regex), object(), vec![own], (target, None))
            }
            // Its last line is left to the `end` of the mode.
            Change::Pop => self.scoped(region(regex.clone(), last_line.start.clone()), kind.class),
            _ => self.scoped(region(regex.clone(), last_line.end()), kind.class),
        }
    }

    /// A region that holds just the token after `last`, since `\G` is only at its start. `last` is a regex for a token of this
    /// category, or for its end.
    fn next_token(&mut self, last: &str, mode: ModeId, last_category: u8) -> Value {
        let (situations, sets) = (&self.situations[mode.index()], &self.export.sets);
        let firsts = &situations.firsts_after[usize::from(last_category)];
        let blanks = Some(situations.blanks().minus(firsts)).filter(|blanks| !blanks.is_empty());
        let blanks = blanks.map_or(String::new(), |blanks| sets.spell(&blanks) + "*");
        region(format!("{last}{blanks}(?={})", sets.spell(firsts)), r"(?!\G)".to_owned())
            .with("patterns", vec![self.include((mode, last_category))])
    }

    /// For a token before one that depends on it.
    fn bringing_in(&mut self, mode: ModeId, token: &Token, last_category: u8) -> Value {
        self.next_token(&format!("((?>{}))", token.regex), mode, last_category)
            .with("beginCaptures", self.capture(1, token.kind.class))
    }

    /// The rules of a region that starts where a token has entered a mode.
    fn entered(&mut self, (mode, last_category): Entrance) -> Vec<Value> {
        let firsts_after = &self.situations[mode.index()].firsts_after;
        let matters = |&category: &u8| !firsts_after[usize::from(category)].is_empty();
        // If the region has started at the end of a line, `\G` matches at the start of each later line.
        let first = last_category.filter(matters).map(|category| self.next_token(r"\G(?!^)", mode, category));
        first.into_iter().chain([self.include((mode, 0))]).collect()
    }

    fn delimited(&mut self, opener: &Opener, closer: &Closer, class: Class) -> Value {
        let ends = any_of(closer.ends.iter().map(|end| opener.delimiter(end).0).collect());
        let escape = (!closer.escape.is_empty()).then(|| literal(&closer.escape) + r"[\s\S]");
        let mut inside: Vec<Value> = escape.iter().map(|escape| object().with("match", escape.clone())).collect();
        let [(open, has_own_open), (close, has_own_close)] =
            [&closer.open, &closer.ends[0]].map(|it| opener.delimiter(it));
        if !open.is_empty() && open != close && has_own_open && has_own_close {
            inside.push(include(&format!("nested-{}", self.nests.intern(&(open, close, escape)))));
        }
        let end = if closer.stops_before { format!("(?={ends})") } else { ends };
        self.scoped(region(opener.regex.clone(), end), class).with("patterns", inside)
    }

    /// The tokens that leave a mode. `otherwise` counts as one without text.
    fn exits(&self, mode: ModeId) -> Vec<Token> {
        let mut exits: Vec<Token> = self.tokens[mode.index()].clone();
        if let Some((switch, _)) = self.export.grammar.modes[mode.index()].otherwise {
            let kind = Kind { change: Change::of(&[switch], mode), ..Default::default() };
            exits.push(Token { kind, regex: self.export.no_token(self.situations[mode.index()].usual_start()) });
        }
        self.export.work.spend(exits.iter().map(|exit| BYTES_PER_RULE + exit.regex.len()).sum());
        exits.retain(|exit| exit.kind.change.is_exit());
        exits
    }

    /// The region that a token opens for a mode, and for all that `goto` leads on to. Its rules follow those `inside`.
    ///
    /// With `goto`, it holds a region for each stay in one of these modes. That ends before the token which leaves it.
    /// A mode also gets such a region if a token that spans lines can leave it. The outer region ends at that token's last
    /// line, and must not take any line of the mode for that.
    fn opening(&mut self, opener: &Opener, captures: Value, mut inside: Vec<Value>, first: Entrance) -> Value {
        let export = self.export;
        let (mut modes, mut exits, mut done) = (Interner::with(first.0), Vec::<Token>::new(), 0);
        while let Some(&mode) = modes.items.get(done).filter(|_| export.work.excess().is_none()) {
            done += 1;
            exits.extend(export.comparing_exits(mode).map(|arm| export.comparing_token(arm, mode, opener)));
            for exit in self.exits(mode) {
                if let Change::Goto(target) = exit.kind.change {
                    modes.intern(&target);
                }
                exits.push(exit);
            }
        }
        // Only the outer region has the opener's captures, so a mode that compares with them cannot have one of its own.
        let comparing = modes.items.iter().copied().find(|&mode| export.comparing_exits(mode).next().is_some());
        let is_simple = modes.items.len() == 1 && exits.iter().all(|exit| exit.kind.last_line.is_none());
        let resident = if is_simple { Some(first.0) } else { comparing };
        let (mut pops, mut end_captures) = (Vec::<String>::new(), object());
        if resident != Some(first.0) {
            // An opener that spans lines has a region of its own, after which `\G` no longer matches.
            let start = if inside.is_empty() { r"\G" } else { "" };
            inside.push(self.stay(&format!("{start}(?!{})", self.any_exit(first.0)), None, first));
        }
        for exit in exits {
            let Token { kind, regex } = &exit;
            match (kind.change, &kind.last_line) {
                (Change::Goto(target), _) if resident == Some(target) => continue,
                (Change::Goto(target), _) => {
                    inside.push(self.stay(regex, kind.class, (target, kind.last_category)));
                    continue;
                }
                (_, Some(last_line)) => {
                    inside.push(self.spanning_lines(&exit, last_line));
                    pops.push(format!("({}{})", last_line.start, last_line.text));
                }
                (_, None) => pops.push(format!("({regex})")),
            }
            end_captures = end_captures.with(pops.len(), self.scoped(object(), kind.class));
        }
        if let Some(mode) = resident {
            inside.extend(self.entered(if mode == first.0 { first } else { (mode, None) }));
        }
        let rule = region(opener.regex.clone(), any_of(pops));
        rule.with("beginCaptures", captures).with("endCaptures", end_captures).with("patterns", inside)
    }

    fn any_exit(&self, mode: ModeId) -> String {
        any_of(self.exits(mode).into_iter().map(|exit| exit.regex).collect())
    }

    /// The region for one stay in a mode.
    fn stay(&mut self, begin: &str, class: Class, entrance: Entrance) -> Value {
        region(begin.to_owned(), format!("(?={})", self.any_exit(entrance.0)))
            .with("beginCaptures", self.capture(0, class))
            .with("patterns", self.entered(entrance))
    }
}
