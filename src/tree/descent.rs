//! The walk through the tree, a batch of nodes at a time.
//!
//! Each level has a stack of nodes that await their children. The deepest stack that fills a batch
//! goes first, so no stack ever holds more than five batches.

use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::bound::Planes;
use crate::Result;
use crate::problem::Measure;
use crate::run::Job;
use crate::simd::{Kernel, Lanes, SetBits, item_in_lane};

pub struct Descend<'a> {
    pub tree: &'a Tree,
    pub units: &'a [u64],
    pub job: &'a Job<'a>,
}

impl Kernel for Descend<'_> {
    type Output = Result;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result {
        let Self { tree, units, job } = self;
        let stacks = (0..=tree.levels.len()).map(|_| Stack::new(5 * Planes::<V>::NODES)).collect();
        let mut descent =
            Descent { tree, job, stacks, planes: Box::new(Planes::<V>::new()), nodes: 0 };
        let outcome = descent.search(units);
        job.nodes.fetch_add(descent.nodes, Relaxed);
        outcome
    }
}

/// Nodes, as their low and their high words.
struct Stack {
    words: [Vec<u64>; 2],
    len: usize,
}

impl Stack {
    fn new(capacity: usize) -> Self {
        Self { words: [vec![0; capacity], vec![0; capacity]], len: 0 }
    }
}

struct Descent<'a, V> {
    tree: &'a Tree,
    job: &'a Job<'a>,
    /// One for each level, and a last one for the leaves.
    stacks: Vec<Stack>,
    planes: Box<Planes<V>>,
    nodes: u64,
}

impl<V: Lanes> Descent<'_, V> {
    const BATCH: usize = Planes::<V>::NODES;

    #[inline(always)]
    fn search(&mut self, units: &[u64]) -> Result {
        for border in units.iter().filter_map(|&unit| self.tree.shape.border(unit)) {
            let roots = &mut self.stacks[0];
            roots.words[0][roots.len] = border as u64;
            roots.len += 1;
            if roots.len == Self::BATCH {
                self.descend(0)?;
            }
        }
        (0..self.tree.levels.len()).try_for_each(|depth| self.descend(depth))
    }

    /// Expands one batch at `top`, full or not, and then every full batch below it.
    #[inline(always)]
    fn descend(&mut self, top: usize) -> Result {
        V::outlined(
            #[inline(always)]
            || {
                let mut depth = top;
                while self.stacks[top].len > 0 || depth > top {
                    self.job.stop.check()?;
                    self.expand(depth);
                    depth += 1;
                    if depth == self.tree.levels.len() {
                        self.offer_leaves()?;
                    }
                    while depth > top && self.stacks[depth].len < Self::BATCH {
                        depth -= 1;
                    }
                }
                Ok(())
            },
        )
    }

    /// Replaces a batch of nodes by their children that are within the threshold.
    #[inline(always)]
    fn expand(&mut self, depth: usize) {
        let level = &self.tree.levels[depth];
        let [parents, children, ..] = &mut self.stacks[depth..] else { unreachable!() };
        let count = parents.len.min(Self::BATCH);
        parents.len -= count;
        let Some(limit) = self.tree.limit(self.job.finds.sought()) else { return };
        self.nodes += (count * level.children) as u64;

        let words = [&parents.words[0][parents.len..], &parents.words[1][parents.len..]];
        self.planes.load(level, words);
        let bounds = match self.tree.measure {
            Measure::PeakSidelobe => self.planes.bounds::<true>(level),
            _ => self.planes.bounds::<false>(level),
        };
        for (child, bounds) in bounds.iter().enumerate().take(level.children) {
            let new_bits = (child as u128) << level.fixed;
            for (i, bound) in bounds.iter().enumerate() {
                let first = i * V::BYTES;
                let survivors = bound.at_most(limit) & occupied::<V>(count.saturating_sub(first));
                for (half, parents) in words.iter().enumerate().take(level.fixed / 64 + 1) {
                    let (parents, new_bits) =
                        (&parents[first..][..V::BYTES], (new_bits >> (64 * half)) as u64);
                    let slots = &mut children.words[half][children.len..];
                    for (lane, slot) in SetBits(survivors).zip(slots) {
                        *slot = parents[item_in_lane::<V, 8>(lane % V::BYTES)] | new_bits;
                    }
                }
                children.len += survivors.count_ones() as usize;
            }
        }
    }

    fn offer_leaves(&mut self) -> Result {
        let shape = self.tree.shape;
        let leaves = &mut self.stacks[self.tree.levels.len()];
        (0..std::mem::take(&mut leaves.len)).try_for_each(|i| {
            let leaf = u128::from(leaves.words[0][i]) | u128::from(leaves.words[1][i]) << 64;
            self.job.finds.offer(&shape.spins(leaf, shape.variables()))
        })
    }
}

/// The lanes of a vector that hold its first `count` nodes.
#[inline(always)]
fn occupied<V: Lanes>(count: usize) -> u64 {
    if count >= V::BYTES {
        return u64::MAX;
    }
    (0..V::BYTES)
        .fold(0, |lanes, lane| lanes | u64::from(item_in_lane::<V, 8>(lane) < count) << lane)
}
