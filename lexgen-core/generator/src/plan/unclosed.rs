//! Spares a scanner its tables if all that they would decide is that a string is not closed.
//!
//! Such a token is an error. To stay linear, a scanner must not scan its text again for each quote inside it, as in
//! `"\"\"\"…`. If the failed scan is in the same state after each such quote as after the first, those fail too, and the
//! range that it covered is all the memo there has to be.

use super::View;
use super::direct::{Guard, Next, Node, Stop};
use crate::ids::{Interner, StateId};
use crate::machine::Verdict;
use lexgen_automata::dfa::{DEAD, reachable};

/// The byte that starts every token on which the direct code of a mode gives up, if those are all errors of this kind.
pub(super) fn opener(view: View, nodes: &[Node]) -> Option<u8> {
    if nodes.iter().any(Node::asks_the_tables) || nodes[1..].iter().any(|node| node.is_start) {
        return None;
    }
    let graph: Vec<Vec<StateId>> =
        nodes.iter().map(|node| node.successors().into_iter().map(StateId::new).collect()).collect();
    let gives_up = |from: &[StateId]| reachable(&graph, from).iter().any(|node| nodes[node.index()].stop == Stop::Cold);
    let accepting = (0..nodes.len()).filter(|&node| matches!(nodes[node].stop, Stop::Back(..)));
    let mut failing =
        nodes[0].edges.iter().filter(|edge| matches!(edge.1, Next::Node(node) if gives_up(&[StateId::new(node)])));
    let (Some(&(Guard::Byte(bytes), _)), None) = (failing.next(), failing.next()) else { return None };
    let is_alone = bytes.len() == 1 && !gives_up(&accepting.map(StateId::new).collect::<Vec<_>>());
    bytes.bytes().next().filter(|&byte| is_alone && byte < 0x80 && starts_over(view, byte))
}

/// Whether, until a scan from `opener` accepts, another `opener` leaves it as the first did.
fn starts_over(view: View, opener: u8) -> bool {
    let is_open = |state: StateId| state != DEAD && view.machine.verdict(state) == Verdict::Nothing;
    let first = view.step(view.root, opener);
    let (mut seen, mut done): (Interner<StateId>, usize) = (Interner::with(first), 0);
    while let Some(&state) = seen.items.get(done) {
        if view.step(state, opener) != first && is_open(view.step(state, opener)) {
            return false;
        }
        view.machine.minimal.row(state).iter().filter(|&&next| is_open(next)).for_each(|next| _ = seen.intern(next));
        done += 1;
    }
    true
}
