//! Minimization by partition refinement (Hopcroft, 1971), in O(m log n) for m edges and n states.
//!
//! States that cannot reach a label are dropped first. The rest start in one block for each label.
//! A block is split by which of its states enter another block on some class, and only the smaller
//! half has to serve as a splitter again. Edges into the dead state are never looked at, which is
//! sound because every first block serves as a splitter (Valmari and Lehtinen, 2008).

use crate::dfa::{DEAD, Dfa, reachable, reversed};
use crate::ids::StateId;
use crate::order::Order;

/// The minimal automaton, with its states numbered breadth first from the start states.
pub fn minimize(dfa: &Dfa, labels: &[u32]) -> Dfa {
    let labelled: Vec<StateId> = dfa.states().filter(|state| labels[state.index()] != 0).collect();
    let live = reachable(&reversed(&dfa.successors()), &labelled);
    let mut incoming: Vec<Vec<(u32, StateId)>> = vec![Vec::new(); dfa.len()];
    for &source in &live {
        for (class, &target) in dfa.row(source).iter().enumerate() {
            if target.0 != 0 {
                incoming[target.index()].push((class as u32, source));
            }
        }
    }

    let mut partition = Partition::new(live, labels);
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); dfa.classes.len()];
    let mut classes_met: Vec<u32> = Vec::new();
    while let Some(splitter) = partition.waiting.pop() {
        let Block { start, end, .. } = partition.blocks[splitter];
        for target in &partition.states[start..end] {
            for &(class, source) in &incoming[target.index()] {
                if sources[class as usize].is_empty() {
                    classes_met.push(class);
                }
                sources[class as usize].push(source);
            }
        }
        for class in classes_met.drain(..) {
            partition.split_by(&sources[class as usize]);
            sources[class as usize].clear();
        }
    }
    quotient(dfa, labels, &partition)
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    /// How many states at its front are marked.
    marked: usize,
}

const NO_BLOCK: usize = usize::MAX;

/// The states, ordered so that each block is one stretch.
struct Partition {
    states: Vec<StateId>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    waiting: Vec<usize>,
    touched: Vec<usize>,
}

impl Partition {
    fn new(mut states: Vec<StateId>, labels: &[u32]) -> Self {
        states.order_by_key(|state| labels[state.index()]);
        let mut position: Vec<usize> = vec![0; labels.len()];
        let mut block_of: Vec<usize> = vec![NO_BLOCK; labels.len()];
        let mut blocks: Vec<Block> = Vec::new();
        for same in states.chunk_by(|a, b| labels[a.index()] == labels[b.index()]) {
            let start = blocks.last().map_or(0, |block| block.end);
            for (offset, state) in same.iter().enumerate() {
                position[state.index()] = start + offset;
                block_of[state.index()] = blocks.len();
            }
            blocks.push(Block { start, end: start + same.len(), marked: 0 });
        }
        Self { states, position, block_of, waiting: (0..blocks.len()).collect(), blocks, touched: Vec::new() }
    }

    fn split_by(&mut self, marked: &[StateId]) {
        for &state in marked {
            let index = self.block_of[state.index()];
            let block = &mut self.blocks[index];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                self.touched.push(index);
            }
            let (from, to) = (self.position[state.index()], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.position[self.states[from].index()] = from;
            self.position[state.index()] = to;
        }
        while let Some(index) = self.touched.pop() {
            let block = &mut self.blocks[index];
            let middle = block.start + std::mem::take(&mut block.marked);
            if middle == block.end {
                continue;
            }
            // The larger half keeps the number, and with it its place among the waiting.
            let (start, end) = if middle - block.start <= block.end - middle {
                (std::mem::replace(&mut block.start, middle), middle)
            } else {
                (middle, std::mem::replace(&mut block.end, middle))
            };
            for state in &self.states[start..end] {
                self.block_of[state.index()] = self.blocks.len();
            }
            self.waiting.push(self.blocks.len());
            self.blocks.push(Block { start, end, marked: 0 });
        }
    }
}

fn quotient(dfa: &Dfa, labels: &[u32], partition: &Partition) -> Dfa {
    let mut numbers: Vec<StateId> = vec![DEAD; partition.blocks.len()];
    let mut number = |state: StateId, representatives: &mut Vec<StateId>| -> StateId {
        let block = partition.block_of[state.index()];
        if block == NO_BLOCK {
            return DEAD;
        }
        if numbers[block].0 == 0 {
            numbers[block] = StateId::new(representatives.len());
            representatives.push(state);
        }
        numbers[block]
    };
    let mut minimal = Dfa::new(dfa.classes.clone());
    let mut representatives: Vec<StateId> = vec![DEAD];
    minimal.starts = dfa.starts.iter().map(|&start| number(start, &mut representatives)).collect();
    while let Some(&state) = representatives.get(minimal.len()) {
        minimal.labels.push(labels[state.index()]);
        for &target in dfa.row(state) {
            minimal.table.push(number(target, &mut representatives));
        }
    }
    minimal
}
