//! Kernels that are wrong on purpose, and what catches each.

use super::super::trial;
use super::*;

/// One of the programs of a length, with a piece of its source replaced.
#[derive(Clone, Copy, Debug)]
struct Fault(usize, usize, &'static str, &'static str);

const LISTS: usize = 0;

/// The transform's test, and the limit of a support.
const IN_STAGE_2: [Fault; 2] = [
    Fault(31, LISTS, "(limit + 1) * 0x02020202u", "limit * 0x02020202u"),
    Fault(30, LISTS, "- floor) >> 6", "- floor - 64) >> 6"),
];
/// The join's excess and its slack, and the tests (6) and (7).
const IN_STAGE_3: [Fault; 4] = [
    Fault(30, 5, "e <= most &&", "e < most &&"),
    Fault(30, 5, "excess_of(b))) / 32", "excess_of(b))) / 32 - 1"),
    Fault(31, 1, "int spare = (threshold", "int spare = (threshold - 4"),
    Fault(31, 1, "int margin = -g", "int margin = -side - g"),
];

fn card_with(fault: Fault, device: &Device, list_room: Option<usize>) -> Card {
    let Fault(n, program, right, wrong) = fault;
    let (groups, mut room) = dimensions(device);
    room.list = list_room.unwrap_or(room.list);
    let mut sources = sources(&fold(n), room);
    assert_eq!(sources[program].matches(right).count(), 1, "{fault:?}");
    sources[program] = sources[program].replace(right, wrong);
    Card::new(&fold(n), device.clone(), groups, room, &sources, &Default::default()).unwrap()
}

fn assert_fails_its_trial(fault: Fault, card: &Card, cause: &str) {
    let stop = Default::default();
    let outcome = card.streams.with(&stop, |stream| trial::run(&fold(fault.0), stream, &stop));
    assert!(
        outcome.as_ref().is_err_and(|it| it.to_string().contains(cause)),
        "{fault:?}: {outcome:?}"
    );
}

/// A search on a card that has had no trial must fail.
fn assert_fails_a_sample(fault: Fault, device: &Device, card: Card) {
    let (outcome, ..) = search(&fleet_of(fault.0, device, card), up_to(fault.0, 150));
    let message = outcome.expect_err(fault.3).to_string();
    assert!(message.contains(&*device.name) && message.contains("computes wrongly"), "{message}");
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn the_trial_and_the_samples_each_catch_a_step_too_tight_in_stages_2_and_3() {
    let Some(device) = Device::under_test() else { return };
    for fault in IN_STAGE_2.into_iter().chain(IN_STAGE_3) {
        let card = card_with(fault, &device, None);
        assert_fails_its_trial(fault, &card, "failed its trial");
        assert_fails_a_sample(fault, &device, card);
    }
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn the_trial_catches_a_step_too_tight_in_stage_4_of_each_program() {
    let Some(device) = Device::under_test() else { return };
    for (n, program) in [(31, 1), (30, 1), (30, 2), (30, 3), (30, 4), (30, 5)] {
        let begin = "begin(&tally, slack);";
        let filter = Fault(n, program, begin, "begin(&tally, slack), add(&tally, 0, ~0u);");
        assert_fails_its_trial(filter, &card_with(filter, &device, None), "failed its trial");
        let exact = Fault(n, program, "left = tail >> 24", "left = (int)(tail >> 24) - 1");
        assert_fails_its_trial(exact, &card_with(exact, &device, None), "missed a planted");
    }
}

#[test]
fn slow_a_list_that_is_cut_short_in_silence_is_caught() {
    let Some(device) = Device::under_test() else { return };
    let fault = Fault(31, LISTS, "found_count > LIST_ROOM", "false");
    let card = card_with(fault, &device, Some(8));
    assert_fails_its_trial(fault, &card, "failed its trial");
    assert_fails_a_sample(fault, &device, card);
}

#[test]
fn slow_a_kernel_that_ends_early_is_caught() {
    let Some(device) = Device::under_test() else { return };
    let fault = Fault(31, LISTS, "ticket >= support_count", "ticket + 1 >= support_count");
    assert_fails_its_trial(fault, &card_with(fault, &device, None), "undone");
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn rings_that_are_lost_between_stages_3_and_4_are_caught_in_any_launch() {
    let Some(device) = Device::under_test() else { return };
    for fault in [
        Fault(30, 3, "sums += images(queue, BATCH, me, counts, finds), fill = 0", "fill = 0"),
        Fault(31, 1, "images(queue + fill - BATCH,", "images(queue,"),
    ] {
        assert_fails_its_trial(fault, &card_with(fault, &device, None), "took other rings");
    }
}

#[test]
fn slow_a_device_that_goes_wrong_in_mid_search_keeps_only_its_checked_work() {
    let Some(device) = Device::under_test() else { return };
    // It loses every ring of a launch of many supports. The first launches have few.
    let wrong = "int left = is_too_large || support_count > 40 ? -1";
    let fault = Fault(37, LISTS, "int left = is_too_large ? -1", wrong);
    let fleet = fleet_of(37, &device, card_with(fault, &device, None));
    let (outcome, rows, finished) = search(&fleet, up_to(37, 150));
    assert!(matches!(outcome, Err(Error::Device(_))) && !finished.is_empty());

    let (finds, workers) = (Arc::new(up_to(37, 150).unwrap()), Arc::clone(&fleet.fold) as _);
    let ranges = finished.into_iter().map(|batch| batch.units).collect();
    let workers = crate::run::on_processor(&workers, 1);
    Sweep::start(&*fleet.fold, Arc::clone(&finds), ranges, workers).unwrap().crew.join().unwrap();
    assert!(finds.rows().unwrap().0.chunks(37).all(|row| rows.chunks(37).any(|it| it == row)));
}

#[test]
fn a_program_that_does_not_compile_is_an_error_with_the_driver_s_words() {
    let Some(device) = Device::under_test() else { return };
    let (groups, room) = dimensions(&device);
    let card = Card::new(
        &fold(31),
        device,
        groups,
        room,
        &["#error no such luck".into()],
        &Default::default(),
    );
    assert!(card.is_err_and(|error| error.to_string().contains("no such luck")));
}
