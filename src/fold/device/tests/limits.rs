//! What the kernels cannot take, and what the trial can see at each length.

use std::iter::repeat;

use super::super::programs::{HANDED_BACK, filters};
use super::super::stream::{Goal, Outcome, Stream};
use super::super::trial::{comparisons, filter_of};
use super::*;
use crate::device::STREAMS;

#[test]
fn slow_buffers_that_are_too_small_lose_nothing() {
    let Some(device) = Device::under_test() else { return };
    let (n, (groups, room)) = (31, dimensions(&device));
    let expected = on_the_processor(n, 150);
    for room in [Room { list: 24, ..room }, Room { pool: 70, ..room }, Room { finds: 1, ..room }] {
        let card = Card::new(
            &fold(n),
            device.clone(),
            groups,
            room,
            &sources(&fold(n), room),
            &Default::default(),
        );
        let card = card.unwrap();
        let launch =
            card.launch(&fold(n), &[0x0b37, 0x126f], Goal::up_to(150), &Default::default());
        let is_handed_back = |it: Outcome| it.reports.iter().any(|it| it.fate == HANDED_BACK);
        assert!(launch.unwrap().0.is_none_or(is_handed_back), "the room is not too small");
        let (outcome, rows, _) = search(&fleet_of(n, &device, card), up_to(n, 150));
        assert!(outcome.is_ok() && rows == expected);
    }
}

#[test]
fn the_buffers_take_at_most_half_of_a_card_of_2_gb_and_6_gb_of_any() {
    let Some(mut device) = Device::under_test() else { return };
    for (memory, most) in [(2 << 30, 1 << 30), (200 << 30, 6 << 30)] {
        (device.memory, device.largest_buffer) = (memory, memory / 4);
        (device.is_gpu, device.compute_units) = (true, 300);
        let (groups, room) = dimensions(&device);
        assert!(STREAMS * Stream::bytes(&fold(MAX_LENGTH), groups, room) <= most);
    }
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn the_device_passes_its_trial_at_every_length() {
    let Some(device) = Device::under_test() else { return };
    for n in MIN_LENGTH..=MAX_LENGTH {
        let card = Card::tried(&fold(n), device.clone(), &Default::default());
        assert_eq!(card.err(), None, "n = {n}");
    }
}

/// This needs no device.
#[test]
#[ignore = "for `dev.py test --release`"]
fn at_every_length_the_trial_has_images_that_each_filter_only_just_passes() {
    for fold in (MIN_LENGTH..=MAX_LENGTH).map(fold) {
        let (filters, stop) = (filters(&fold), Default::default());
        let all = Vec::from_iter(crate::fold::decimations(fold.half));
        let (supports, goals) = comparisons(&fold, &stop).unwrap();
        for filter in &filters {
            let mut narrow_passes = 0;
            let mut note = |ring, slack: usize| {
                if narrow_passes < 10 && std::ptr::eq(filter_of(&filters, slack), filter) {
                    let less =
                        slack.checked_sub(1).map_or(0, |it| fold.survivors(ring, it, filter, &all));
                    let is_tallied = slack >> filter.digits == 0;
                    narrow_passes +=
                        u32::from(is_tallied && fold.survivors(ring, slack, filter, &all) > less);
                }
            };
            for (&support, &goal) in supports.iter().flat_map(|it| repeat(it).zip(&goals)) {
                fold.arrivals(support, goal, &stop, &mut note).unwrap();
            }
            assert_eq!(narrow_passes, 10, "n = {}, slacks {:?}", fold.n, filter.slacks);
        }
    }
}
