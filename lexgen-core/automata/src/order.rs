//! Sorting with one copy of the algorithm. The standard library makes one for each type and key, and every user of the
//! derive would wait for those: this crate then takes 6.0 s to compile in place of 4.7 s.

use std::cmp::Ordering;

/// Stable sorts.
pub trait Order<T> {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let partners = partners(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        swap_all(self, &partners);
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let partners = partners(self.len(), &|a, b| self[a].cmp(&self[b]));
        swap_all(self, &partners);
    }
}

fn swap_all<T>(items: &mut [T], partners: &[usize]) {
    for (at, &partner) in partners.iter().enumerate() {
        items.swap(at, partner);
    }
}

/// For each place in turn, the place to swap it with.
fn partners(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut partners: Vec<usize> = (0..length).collect();
    let (mut places, mut items) = (partners.clone(), partners.clone());
    partners.sort_by(|&a, &b| compare(a, b));
    for (at, partner) in partners.iter_mut().enumerate() {
        *partner = places[*partner];
        items[*partner] = items[at];
        places[items[at]] = *partner;
    }
    partners
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn agrees_with_the_standard_library() {
        for (length, factor) in (0..40).flat_map(|length| (1..30).map(move |factor| (length, factor))) {
            let mut ours: Vec<(usize, usize)> = (0..length).map(|at| (at * at * factor % 31, at * 7 % 5)).collect();
            let mut theirs = ours.clone();
            ours.order_by_key(|item| item.1);
            theirs.sort_by_key(|item| item.1);
            assert_eq!(ours, theirs);
            ours.order();
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}
