//! Symbol classes: the coarsest partition of the alphabet that no given set cuts through.
//!
//! The ends of the sets' ranges cut the alphabet into intervals. Each set then splits every class
//! that it covers in part. The cost is the number of intervals that the sets cover.

use crate::ids::ClassId;
use crate::order::Order;
use crate::pattern::Set;

#[derive(Clone, Debug)]
pub struct Classes {
    /// The first symbol of each interval.
    starts: Vec<u32>,
    of_interval: Vec<ClassId>,
    /// The symbols of each class, in the order of their lowest.
    pub members: Vec<Set>,
}

impl Classes {
    pub fn new(all: &Set, sets: &[Set]) -> Self {
        let ranges = sets.iter().chain([all]).flat_map(Set::ranges);
        let mut starts: Vec<u32> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        starts.order();
        starts.dedup();
        let mut classes = Self { of_interval: vec![ClassId(0); starts.len()], starts, members: Vec::new() };

        let mut colours: Vec<usize> = vec![0; classes.starts.len()];
        // For each colour: the last set that split it, and the colour of the part inside that set.
        let mut splits: Vec<(usize, usize)> = vec![(usize::MAX, 0)];
        for (index, set) in sets.iter().enumerate() {
            for interval in classes.intervals(set) {
                let old = colours[interval];
                if splits[old].0 != index {
                    splits[old] = (index, splits.len());
                    splits.push((usize::MAX, 0));
                }
                colours[interval] = splits[old].1;
            }
        }

        let mut numbers: Vec<Option<usize>> = vec![None; splits.len()];
        let mut members: Vec<Vec<(u32, u32)>> = Vec::new();
        for interval in classes.intervals(all) {
            let number = *numbers[colours[interval]].get_or_insert(members.len());
            members.resize(members.len().max(number + 1), Vec::new());
            members[number].push((classes.starts[interval], classes.starts[interval + 1] - 1));
            classes.of_interval[interval] = ClassId::new(number);
        }
        classes.members = members.into_iter().map(Set::new).collect();
        classes
    }

    fn interval(&self, symbol: u32) -> usize {
        self.starts.partition_point(|&start| start <= symbol) - 1
    }

    fn intervals(&self, set: &Set) -> Vec<usize> {
        set.ranges().iter().flat_map(|&(low, high)| self.interval(low)..=self.interval(high)).collect()
    }

    #[allow(clippy::len_without_is_empty, reason = "an alphabet has at least one class")]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn of(&self, symbol: u32) -> ClassId {
        self.of_interval[self.interval(symbol)]
    }

    /// The classes that make up one of the sets.
    pub fn within(&self, set: &Set) -> Vec<ClassId> {
        let mut classes: Vec<ClassId> = self.intervals(set).into_iter().map(|at| self.of_interval[at]).collect();
        classes.order();
        classes.dedup();
        classes
    }
}
