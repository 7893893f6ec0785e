//! From rules to arms: patterns without anchors, each under conditions on what stands around it.

use super::Lowerer;
use super::variations::Variation;
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::{Interner, Map, ModeId, RuleId};
use crate::spec::{Closer, Condition, Expr, Fold, Grammar, Rule, plain};
use lexgen_automata::pattern::anchors::{self, Branch};
use lexgen_automata::pattern::between::{Obstacle, Side, Sides, anchored_operand};
use lexgen_automata::pattern::{Anchor, Kind, Pattern, Set};

/// Each doubles the number of start states.
const MOST_LOOKBEHINDS: usize = 8;
/// A lookbehind is run at each token that may need it.
const LONGEST_LOOKBEHIND: usize = 1024;
const LONGEST_CHARACTER: usize = 4;

/// A rule, or the part of one that has the same conditions.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The rule that the arm comes from.
    pub rule: RuleId,
    /// Arms that only what stands around the match has split have the same number.
    pub(crate) family: usize,
    /// The modes in which the arm takes part.
    pub modes: Vec<ModeId>,
    /// Whether the arm is a copy for modes that inherit its rule.
    pub is_inherited: bool,
    pub(crate) is_conditional: bool,
    /// What it asks of the flags. That has no say in a tie.
    pub when: Option<Condition>,
    /// The anchor that has to hold where the match starts.
    pub start: Option<Anchor>,
    /// The lookbehinds that must (`true`) or must not hold.
    pub behind: Vec<(usize, bool)>,
    /// What the arm matches.
    pub body: Pattern,
    /// The rests of the input that may follow a match, if not all of them.
    pub rest: Option<Pattern>,
}

impl Arm {
    /// An arm without conditions, in no mode.
    fn new(rule: RuleId, body: Pattern) -> Self {
        let (modes, behind) = (Vec::new(), Vec::new());
        Self {
            rule,
            family: 0,
            modes,
            is_inherited: false,
            is_conditional: false,
            when: None,
            start: None,
            behind,
            body,
            rest: None,
        }
    }

    /// This arm, if one of `rests` follows its match.
    fn before(self, rests: Pattern) -> Self {
        Self { rest: self.rest.into_iter().chain([rests]).reduce(Pattern::and), is_conditional: true, ..self }
    }
}

/// The texts before a token for which a lookbehind holds, and how many of their last bytes decide that.
pub type Lookbehind = (Pattern, usize);

/// A rule's named groups.
#[derive(Clone, Debug, Default)]
pub struct Captures {
    /// The name and place of each group in the rule's pattern.
    pub written: Vec<(String, Span)>,
    /// Those in its lookaheads and lookbehinds, which capture nothing.
    around: Vec<(String, Span)>,
    /// Those that something needs, in the order of their numbers.
    pub needed: Vec<String>,
    /// The pattern with tags for those, if there are any.
    pub tagged: Option<Pattern>,
    /// The pattern with tags for the group of `from` alone, if the rule takes one.
    pub for_value: Option<Pattern>,
    /// Whether only a callback may want them.
    pub is_optional: bool,
}

impl Captures {
    /// The error for asking, at `span`, for a group that stands in a lookahead or a lookbehind.
    fn outside_the_token(&self, name: &str, span: Span) -> Option<Box<Diagnostic>> {
        let (_, place) = self.around.iter().find(|group| group.0 == name)?;
        let message = format!("the group `{name}` stands in a lookahead or a lookbehind, which captures nothing");
        Some(
            Diagnostic::error("capture", span, message)
                .label(*place, "")
                .help("move the group into the rule's own pattern"),
        )
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lowered {
    /// A mode's own arms come before those that it inherits.
    pub(crate) arms: Vec<Arm>,
    pub(crate) lookbehinds: Vec<Lookbehind>,
    /// By rule.
    pub(crate) captures: Vec<Captures>,
    /// By rule.
    pub(crate) variations: Vec<Vec<Variation>>,
    /// For each named pattern, whether a rule needs it.
    pub(crate) used: Vec<bool>,
}

struct Splitter<'a> {
    lowerer: Lowerer<'a>,
    lookbehinds: Interner<Lookbehind>,
    /// By whether they are ASCII.
    words: Map<bool, Set>,
    families: usize,
    /// By mode: the group that its `same_as` rules compare with.
    kept: Vec<Option<&'a str>>,
}

pub(crate) fn lower(grammar: &Grammar) -> Result<Lowered, Vec<Diagnostic>> {
    let modes = || (0..grammar.modes.len()).map(ModeId::new);
    let keeps = grammar.rules.iter().any(|rule| rule.same_as.is_some());
    let kept = modes().map(|mode| keeps.then(|| grammar.kept_from(mode)).flatten()).collect();
    let mut splitter = Splitter {
        lowerer: Lowerer::new(grammar),
        lookbehinds: Interner::default(),
        words: Map::default(),
        families: 0,
        kept,
    };
    let (mut lowered, mut errors) = (Lowered::default(), Vec::<Diagnostic>::new());
    for (index, rule) in grammar.rules.iter().enumerate() {
        splitter.lowerer.subject = grammar.describe(RuleId::new(index));
        errors.extend(splitter.rule(RuleId::new(index), rule, &mut lowered).err().map(|error| *error));
        if splitter.lowerer.size > grammar.options.limits.nfa_size {
            return Err(errors);
        }
    }
    let Splitter { mut lowerer, lookbehinds, kept, .. } = splitter;
    // A block that only `decode` names is used too, and so are the patterns in it.
    for (name, span) in grammar.rules.iter().filter_map(|rule| rule.value.as_ref()?.decode.as_ref()) {
        _ = lowerer.named(name, Vec::new(), *span, Fold::None);
    }
    (lowered.used, lowered.lookbehinds) = (lowerer.used.clone(), lookbehinds.items);
    // Where a limit stopped a rule, the names that it did not reach would all say the same again.
    for named in &grammar.names {
        if errors.iter().any(|error| error.code == "limit") {
            break;
        }
        lowerer.subject = format!("the pattern `{}`", named.name);
        errors.extend(lowerer.by_itself(named).err().map(|error| *error));
    }
    for (mode, kept) in modes().zip(kept).filter(|(_, kept)| kept.is_some() && errors.is_empty()).collect::<Vec<_>>() {
        let names = || lowered.captures.iter().flat_map(|captures| &captures.written).map(|group| group.0.as_str());
        let onward = grammar.modes[mode.index()].otherwise.and_then(|otherwise| otherwise.0.target());
        let rules = grammar.rules_in(mode).chain(onward.into_iter().flat_map(|mode| grammar.rules_in(mode)));
        for (name, span) in rules.filter_map(|rule| rule.same_as.as_ref()) {
            if names().all(|known| known != name) {
                let outside = lowered.captures.iter().find_map(|captures| captures.outside_the_token(name, *span));
                errors.push(*outside.unwrap_or_else(|| no_group("no rule has a group", name, *span, names())));
            } else if kept != Some(name) {
                let message = format!(
                    "the mode `{}` already compares with the group `{}`",
                    grammar.mode_name(mode),
                    kept.unwrap_or_default()
                );
                errors.push(*Diagnostic::error("capture", *span, message).help("a mode keeps the text of one group"));
            }
        }
    }
    inherit(grammar, &mut lowered.arms);
    if errors.is_empty() { Ok(lowered) } else { Err(errors) }
}

fn no_group<'a>(lack: &str, name: &str, span: Span, known: impl Iterator<Item = &'a str>) -> Box<Diagnostic> {
    let help = suggest(name, known).unwrap_or_else(|| match name {
        "inside" => "without such a group, `inside` is what `until`, `nested` or `up_to` adds to a token".to_owned(),
        _ => format!("in a regex, such a group is written `(?<{name}>...)`"),
    });
    Diagnostic::error("capture", span, format!("{lack} named `{name}`")).help(help)
}

/// Adds a copy of each arm for the modes that inherit it, so that order alone decides between own and inherited.
fn inherit(grammar: &Grammar, arms: &mut Vec<Arm>) {
    let mut copies: std::collections::BTreeMap<(usize, usize), Vec<ModeId>> = Default::default();
    for mode in (0..grammar.modes.len()).map(ModeId::new).filter(|mode| !grammar.modes[mode.index()].parents.is_empty())
    {
        let ancestors = grammar.ancestors(mode);
        for (index, arm) in arms.iter().enumerate().filter(|(_, arm)| !arm.modes.contains(&mode)) {
            if let Some(distance) = ancestors.iter().position(|ancestor| arm.modes.contains(ancestor)) {
                copies.entry((distance, index)).or_default().push(mode);
            }
        }
    }
    let families = arms.last().map_or(0, |arm| arm.family + 1);
    for ((distance, index), modes) in copies {
        let family = arms[index].family + families * (distance + 1);
        arms.push(Arm { modes, family, is_inherited: true, ..arms[index].clone() });
    }
}

/// Whether a pattern matches the empty text without passing an anchor.
fn is_empty_anywhere(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Anchor(_) => false,
        Kind::Concat(parts) if pattern.anchored => parts.iter().all(is_empty_anywhere),
        Kind::Alt(parts) if pattern.anchored => parts.iter().any(is_empty_anywhere),
        Kind::Repeat { body, min: 1.., .. } => is_empty_anywhere(body),
        _ => pattern.nullable,
    }
}

/// What to do about a rule that matches the empty text.
fn help_for_empty_text(grammar: &Grammar, rule: &Rule, pattern: &Pattern) -> String {
    let (mut has_end, mut has_boundary) = (false, false);
    pattern.walk(&mut |part| match part.kind {
        Kind::Anchor(Anchor::InputEnd | Anchor::LineEnd | Anchor::AnyLineEnd) => has_end = true,
        Kind::Anchor(Anchor::Word(_)) => has_boundary = true,
        _ => {}
    });
    // `^a*$` is empty by its `*`, but `\r?\n|\z` by its anchor.
    let repeats = is_empty_anywhere(pattern)
        || matches!(&pattern.kind, Kind::Concat(parts) if parts.iter().any(is_empty_anywhere));
    let name = grammar.rule_name(rule);
    let mend = match () {
        () if has_end && !repeats && rule.variant.is_some() => {
            let last = if grammar.header.is_file { format!("eof {name};") } else { "#[eof]".to_owned() };
            let conditions = if rule.after.is_empty() { "" } else { ", which can have this rule's `after` too" };
            format!("take the end of the input out of the pattern, and get a last `{name}` with `{last}`{conditions}")
        }
        () if has_end && !repeats => "take the end of the input out of the pattern".to_owned(),
        () if has_boundary && !repeats => {
            "`\\<` and `\\>` are the ends of a word, so write those signs without a backslash".to_owned()
        }
        () => "write `+` for `*`, or escape a `*` or `?` that is text".to_owned(),
    };
    format!("a token takes at least one character: {mend}")
}

impl Splitter<'_> {
    fn rule(&mut self, id: RuleId, rule: &Rule, lowered: &mut Lowered) -> Fallible<()> {
        let variations = self.lowerer.variations(rule)?;
        let (mut found, mut has_inner_anchors) = (Captures::default(), false);
        for variation in &variations {
            self.lowerer.assumed = variation.assumed;
            let arms;
            (arms, found) = self.arms(id, rule, &mut has_inner_anchors)?;
            if !matches!(&variation.when, Some(Condition::Any(choices)) if choices.is_empty()) {
                lowered.arms.extend(arms.into_iter().map(|arm| Arm { when: variation.when.clone(), ..arm }));
            }
        }
        let settings: Vec<u64> = variations.iter().map(|variation| variation.assumed).collect();
        lowered.captures.push(self.captures(rule, found, has_inner_anchors, &settings)?);
        lowered.variations.push(variations);
        Ok(())
    }

    /// The arms of a rule for the assumed flags, and the groups that are written in it.
    fn arms(&mut self, id: RuleId, rule: &Rule, has_inner_anchors: &mut bool) -> Fallible<(Vec<Arm>, Captures)> {
        let (grammar, span) = (self.lowerer.grammar, rule.pattern.span);
        self.lowerer.groups.clear();
        self.lowerer.asked = 0;
        let pattern = self.lowerer.top(&rule.pattern, rule.fold)?;
        let written = std::mem::take(&mut self.lowerer.groups);
        // In logos the longest match wins however lazy a pattern is, and an empty match is none.
        let is_logos = grammar.options.logos.is_some();
        let pattern = if is_logos { pattern.greedy() } else { pattern };
        // Once the flags are fixed, only a rule that is off still has a condition.
        let is_off = rule.assumed.is_some() && rule.when.is_some();
        if pattern.nullable && !is_logos && !is_off {
            let help = help_for_empty_text(grammar, rule, &pattern);
            let asked = self.lowerer.asked;
            let flags = grammar.needing(self.lowerer.assumed & asked | grammar.first_flags() & !asked);
            return Err(Diagnostic::error(
                "empty_match",
                span,
                format!("{} matches the empty text{flags}", self.lowerer.subject),
            )
            .witness(b"")
            .help(grammar.negated(&rule.pattern).map_or(help, Expr::in_place_of_negation)));
        }
        let whole = self.under_conditions(id, rule, pattern)?;
        let around = std::mem::take(&mut self.lowerer.groups);
        let arms = match self.with_outer_anchors(&whole, span)? {
            Some(arms) => arms,
            None => {
                *has_inner_anchors |= anchors::split(&whole.body).is_none();
                self.with_any_anchors(&whole, span)?
            }
        };
        Ok((arms, Captures { written, around, ..Captures::default() }))
    }

    /// The whole rule as one arm, with the conditions of its options. Its body still has its anchors.
    fn under_conditions(&mut self, id: RuleId, rule: &Rule, body: Pattern) -> Fallible<Arm> {
        let mut arm = Arm { modes: rule.modes.clone(), ..Arm::new(id, body) };
        for (expr, wanted) in &rule.lookahead {
            let rests = self.lookahead(expr, rule.fold)?;
            arm = arm.before(if *wanted { rests } else { rests.complement(self.lowerer.grammar.options.text) });
        }
        for (expr, wanted) in &rule.lookbehind {
            arm.behind.push((self.lookbehind(expr, rule.fold)?, *wanted));
        }
        arm.is_conditional |= !arm.behind.is_empty() || !rule.after.is_empty() || rule.same_as.is_some();
        Ok(arm)
    }

    /// The arms of a rule whose anchors can be moved to its ends without changing what a lazy quantifier takes.
    fn with_outer_anchors(&mut self, whole: &Arm, span: Span) -> Fallible<Option<Vec<Arm>>> {
        let options = &self.lowerer.grammar.options;
        let Some(branches) = anchors::split(&whole.body) else { return Ok(None) };
        let (is_lazy, mut arms) = (anchored_operand(&whole.body).lazy, Vec::<Arm>::new());
        for branch in branches {
            let body =
                if branch.body.nullable { branch.body.clone().minus(Pattern::empty()) } else { branch.body.clone() };
            let mut arm = Arm { family: self.families, start: branch.start, body, ..whole.clone() };
            if branch.end.is_some() {
                arm = arm.before(anchors::rests(branch.end, options.text, options.logos.is_none()));
            }
            arm.is_conditional |= branch.start.is_some() || branch.boundaries.iter().any(|side| !side.is_empty());
            self.families += 1;
            arms.extend(self.at_boundaries(arm, &branch, span)?);
            if is_lazy && (branch.end.is_some() || !branch.boundaries[1].is_empty() || arms.len() > 1) {
                return Ok(None);
            }
        }
        Ok(Some(arms))
    }

    /// The arms of any rule, by the sides that stand around its match.
    fn with_any_anchors(&mut self, whole: &Arm, span: Span) -> Fallible<Vec<Arm>> {
        let (sides, mut arms) = (self.sides(&whole.body, span)?, Vec::<Arm>::new());
        let mut others = Arm { family: self.families, ..whole.clone() };
        others.is_conditional |= sides.before.len() > 1;
        self.families += 1;
        for (index, before) in sides.before.iter().enumerate() {
            let mut arm = others.clone();
            // The last group needs no lookbehind of its own, since it applies where all others fail.
            if index + 1 < sides.before.len() {
                let lookbehind = self.intern((sides.reading.texts_before(before), LONGEST_CHARACTER), span)?;
                arm.behind.push((lookbehind, true));
                others.behind.push((lookbehind, false));
            }
            // What matches whatever follows gets an arm without a lookahead, which is far quicker to scan.
            let bodies: Vec<Pattern> = sides.after.iter().map(|after| sides.texts(before, after)).collect();
            let always = bodies.iter().cloned().reduce(Pattern::and).unwrap_or_else(Pattern::nothing);
            for (body, after) in bodies.into_iter().zip(&sides.after).filter(|_| sides.after.len() > 1) {
                arms.push(Arm { body: body.minus(always.clone()), ..arm.clone() }.before(sides.reading.rests(after)));
            }
            arms.push(Arm { body: always, ..arm });
        }
        Ok(arms)
    }

    fn sides(&self, pattern: &Pattern, span: Span) -> Fallible<Sides> {
        let options = &self.lowerer.grammar.options;
        Sides::of(pattern, options.text, options.logos.is_none()).map_err(|obstacle| match obstacle {
            Obstacle::InSetOperation => {
                Diagnostic::error("anchor", span, "this anchor cannot stand inside `!`, `&` or `-`")
                    .help("write it outside them; to match `^` or `$`, escape it")
            }
            Obstacle::UnicodeWordsInBytes => {
                Diagnostic::error("anchor", span, "inside a token of bytes, a word boundary can only be one of ASCII")
                    .help(r"write `(?-u:\b)`")
            }
        })
    }

    fn at_boundaries(&mut self, whole: Arm, branch: &Branch, span: Span) -> Fallible<Vec<Arm>> {
        let (text, mut arms) = (self.lowerer.grammar.options.text, vec![whole]);
        for (side, boundary) in
            (0..2).flat_map(|side| branch.boundaries[side].iter().map(move |boundary| (side, *boundary)))
        {
            let word = self
                .words
                .entry(boundary.is_ascii)
                .or_insert_with(|| anchors::word_characters(boundary.is_ascii))
                .clone();
            let (letter, anything) = (Pattern::chars(word.clone()), Pattern::any(text).star());
            for arm in std::mem::take(&mut arms) {
                for (body, wanted) in anchors::at_boundary(&arm.body, boundary, side == 1, &word, text) {
                    let mut part = Arm { body, ..arm.clone() };
                    match (side, wanted) {
                        (_, None) => {}
                        (0, Some(wanted)) => {
                            let before = Pattern::concat(vec![anything.clone(), letter.clone()]);
                            part.behind.push((
                                self.intern((before, letter.longest().unwrap_or(LONGEST_CHARACTER)), span)?,
                                wanted,
                            ));
                        }
                        (_, Some(wanted)) => {
                            let rests = Pattern::concat(vec![letter.clone(), anything.clone()]);
                            part = part.before(if wanted { rests } else { rests.complement(text) });
                        }
                    }
                    arms.push(part);
                }
            }
        }
        Ok(arms)
    }

    /// The rests of the input that start with a match.
    fn lookahead(&mut self, expr: &Expr, fold: Fold) -> Fallible<Pattern> {
        let (text, mut rests) = (self.lowerer.grammar.options.text, Vec::<Pattern>::new());
        let pattern = self.lowerer.top(expr, fold)?.greedy();
        let at_its_start = || {
            Diagnostic::error("anchor", expr.span, "a lookahead cannot start with `^`, `\\A` or a word boundary")
                .help("put it at the end of the rule's own pattern")
        };
        let Some(branches) = anchors::split(&pattern) else {
            let sides = self.sides(&pattern, expr.span)?;
            let ([before], false) = (&sides.before[..], pattern.nullable) else { return Err(at_its_start()) };
            let rests =
                |after: &Vec<Side>| Pattern::concat(vec![sides.texts(before, after), sides.reading.rests(after)]);
            return Ok(Pattern::alt(sides.after.iter().map(rests).collect()));
        };
        for branch in branches {
            let has_boundary =
                !branch.boundaries[0].is_empty() || (branch.body.nullable && !branch.boundaries[1].is_empty());
            if branch.start.is_some() || has_boundary {
                return Err(at_its_start());
            }
            let whole = Arm::new(RuleId(0), branch.body.clone()).before(anchors::rests(branch.end, text, true));
            let parts = self.at_boundaries(whole, &branch, expr.span)?;
            rests.extend(
                parts.into_iter().map(|part| Pattern::concat([part.body].into_iter().chain(part.rest).collect())),
            );
        }
        Ok(Pattern::alt(rests))
    }

    fn lookbehind(&mut self, expr: &Expr, fold: Fold) -> Fallible<usize> {
        let anything = Pattern::any(self.lowerer.grammar.options.text).star();
        let (mut texts, mut reach): (Vec<Pattern>, usize) = (Vec::new(), 0);
        let is_plain = |branch: &Branch| branch.end.is_none() && branch.boundaries.iter().all(Vec::is_empty);
        let Some(branches) = anchors::split(&self.lowerer.top(expr, fold)?).filter(|all| all.iter().all(is_plain))
        else {
            return Err(Diagnostic::error(
                "anchor",
                expr.span,
                "the only anchors in a lookbehind are `^` and `\\A`, at its start",
            ));
        };
        for branch in branches {
            let longest = branch.body.longest().filter(|&bytes| bytes <= LONGEST_LOOKBEHIND).ok_or_else(|| {
                Diagnostic::error(
                    "lookbehind",
                    expr.span,
                    format!("a lookbehind can match at most {LONGEST_LOOKBEHIND} bytes"),
                )
                .help("give each repetition a bound, as in `{1,8}`, or ask for the last token with `after(...)`")
            })?;
            // One more character tells whether the text starts here.
            reach = reach.max(longest + if branch.start.is_some() { LONGEST_CHARACTER } else { 0 });
            let before = match branch.start {
                None => anything.clone(),
                Some(Anchor::LineStart) => {
                    Pattern::concat(vec![anything.clone(), Pattern::literal(b"\n")]).repeat(0, Some(1), false)
                }
                Some(_) => Pattern::empty(),
            };
            texts.push(Pattern::concat(vec![before, branch.body.greedy()]));
        }
        self.intern((Pattern::alt(texts), reach), expr.span)
    }

    fn intern(&mut self, lookbehind: Lookbehind, span: Span) -> Fallible<usize> {
        Some(self.lookbehinds.intern(&lookbehind)).filter(|&index| index < MOST_LOOKBEHINDS).ok_or_else(|| {
            Diagnostic::error(
                "limit",
                span,
                format!("a lexer can have at most {MOST_LOOKBEHINDS} different lookbehinds"),
            )
            .help("`after(...)` and modes have no such limit")
        })
    }

    /// Completes `found`, which lists the groups that are written.
    fn captures(&self, rule: &Rule, found: Captures, has_inner_anchors: bool, settings: &[u64]) -> Fallible<Captures> {
        let mut asked: Vec<(String, Span)> =
            self.lowerer.grammar.fields(rule).iter().map(|field| (plain(&field.name), field.span)).collect();
        asked.extend(rule.closer.iter().flat_map(Closer::groups).map(|(name, span)| (name.clone(), span)));
        asked.extend(rule.comparison.iter().map(|comparison| (comparison.group.clone(), comparison.span)));
        let names = || found.written.iter().map(|group| group.0.as_str());
        let is_inside = |name: &str| name == "inside" && rule.closer.is_some() && names().all(|known| known != name);
        let from = rule.value.as_ref().and_then(|value| value.from.as_ref()).filter(|(name, _)| !is_inside(name));
        if let Some((name, span)) = asked.iter().chain(from).find(|(name, _)| names().all(|known| known != name)) {
            return Err(found.outside_the_token(name, *span).unwrap_or_else(|| {
                no_group(&format!("{} has no group", self.lowerer.subject), name, *span, names())
                    .label(rule.pattern.span, "in this pattern")
            }));
        }
        let is_kept = |name: &str| {
            rule.switches.iter().filter_map(|switch| switch.target()).any(|mode| self.kept[mode.index()] == Some(name))
        };
        let is_asked = |name: &str| is_kept(name) || asked.iter().any(|group| group.0 == name);
        let needed: Vec<String> =
            names().filter(|name| rule.callback.is_some() || is_asked(name)).map(str::to_owned).collect();
        if has_inner_anchors && (!needed.is_empty() || from.is_some()) && self.lowerer.grammar.options.logos.is_none() {
            let message = "a rule that has an anchor inside its match cannot capture groups";
            return Err(Diagnostic::error("capture", rule.pattern.span, message)
                .help("match the blank or the line break itself, or take the names of the groups out"));
        }
        let tagged = (!needed.is_empty())
            .then(|| self.lowerer.with_tags(&rule.pattern, rule.fold, &needed, settings))
            .transpose()?;
        let for_value = from
            .map(|(name, _)| self.lowerer.with_tags(&rule.pattern, rule.fold, std::slice::from_ref(name), settings))
            .transpose()?;
        Ok(Captures { is_optional: !names().any(is_asked), needed, tagged, for_value, ..found })
    }
}
