//! The sources of the kernels, with the constants of one length.

use std::ops::Range;

use crate::device::source::{defines, files, listed};
use crate::fold::{Fold, MAX_HALF, decimations, source_lag};

/// The threads of a group. The transform of the lists takes exactly so many.
pub const GROUP: usize = 64;
/// The limit of a support must be below this.
pub const EXCESSES: usize = 36;
/// So many cuts of an even length are unrolled, and pass the filter together.
pub const STRETCH: usize = 8;

/// A group searches a support alone, and no launch can be stopped. So the processor takes the rare
/// support that has more signs on a side, or more rings, than a group can do in a moment.
const MOST_SIGNS: usize = 28;
const MOST_RINGS: usize = 1 << 21;
/// A side of `MOST_SIGNS` has up to 30 positions, and then up to 119 terms for each sum of two.
pub const TERM_ROOM: usize = 128 * MAX_HALF;

/// The fates of a support.
pub const SEARCHED: u32 = 1;
pub const HANDED_BACK: u32 = 2;

/// No ring has so much slack.
pub const ENDLESS_SLACK: i32 = 1 << 20;

/// What the buffers hold at most.
#[derive(Clone, Copy)]
pub struct Room {
    /// The patterns of one list. A support with more goes to the processor.
    pub list: usize,
    /// The patterns of all lists of a launch, and its finds. A launch with more is split.
    pub pool: usize,
    pub finds: usize,
}

/// The rings that one program takes through stages 3 and 4, and how it filters their images.
pub struct Filter {
    pub slacks: Range<i32>,
    /// The binary digits of the tally. A ring whose slack does not fit them always passes.
    pub digits: usize,
    pub lags: Vec<usize>,
}

/// For even lengths: the slacks, and the most lags that are worth their filter's time.
const EVEN_FILTERS: [(Range<i32>, usize); MOST_PROGRAMS] =
    [(0..1, 6), (1..2, 8), (2..4, 12), (4..8, 17), (8..ENDLESS_SLACK, MAX_HALF)];
pub const MOST_PROGRAMS: usize = 5;

pub fn filters(fold: &Fold) -> Vec<Filter> {
    let half = fold.half;
    if fold.has_hole() {
        return vec![Filter { slacks: 0..ENDLESS_SLACK, digits: 4, lags: (1..half).collect() }];
    }
    let filter = |(digits, (slacks, most)): (usize, (Range<i32>, usize))| {
        // `Q_j/2` is even where `L − j` is. The shortest lags reject little.
        let count = most.min((half - 1) / 2);
        let first = (6 - half % 2).min(half - 2 * count);
        Filter { slacks, digits, lags: (first..).step_by(2).take(count).collect() }
    };
    EVEN_FILTERS.into_iter().enumerate().map(filter).collect()
}

/// The words of each row of a group's queue: a batch, and all holes of a ring for each thread.
pub fn queue_room(fold: &Fold) -> usize {
    (32 + 2 * fold.half) * GROUP
}

const LISTS: &str = files!("common.cl", "lists.cl");
const STAGE_4: &str = files!("common.cl", "queue.cl", "tally.cl", "images.cl");
const EVEN: &str = files!("cuts.cl", "join.cl");
const ODD: &str = files!("sieve.cl", "profiles.cl", "holes.cl");

/// The program of the lists, and then one for each of the [`filters`]. None depends on a threshold.
pub fn sources(fold: &Fold, room: Room) -> Vec<String> {
    let common = defines(&[
        ("N", &fold.n),
        ("GROUP", &GROUP),
        ("EXCESSES", &EXCESSES),
        ("MOST_PROGRAMS", &MOST_PROGRAMS),
    ]);
    let of_lists = defines(&[
        ("MOST_SIGNS", &MOST_SIGNS),
        ("MOST_RINGS", &MOST_RINGS),
        ("TERM_ROOM", &TERM_ROOM),
        ("LIST_ROOM", &room.list),
        ("SEARCHED", &SEARCHED),
        ("HANDED_BACK", &HANDED_BACK),
    ]);
    let (tables, rest) = (decimation_tables(fold.half), if fold.has_hole() { ODD } else { EVEN });
    let search = |(program, filter): (usize, Filter)| {
        let own = defines(&[
            ("PROGRAM", &program),
            ("QUEUE_ROOM", &queue_room(fold)),
            ("FIND_ROOM", &room.finds),
            ("STRETCH", &STRETCH),
            ("DIGITS", &filter.digits),
            ("FIRST_FILTERED_LAG", &filter.lags[0]),
            ("FILTERED_LAGS", &filter.lags.len()),
        ]);
        format!("{common}{tables}{own}{STAGE_4}{rest}")
    };
    let searches = filters(fold).into_iter().enumerate().map(search);
    std::iter::once(format!("{common}{of_lists}{LISTS}")).chain(searches).collect()
}

fn decimation_tables(half: usize) -> String {
    let all = Vec::from_iter(decimations(half));
    let table = |row: &dyn Fn(&[u8]) -> String| listed(all.iter().map(|sources| row(sources)));
    let far = |sources: &[u8], i: usize| u64::from(usize::from(sources[half + i]) >= half) << i;
    defines(&[
        ("DECIMATIONS", &all.len()),
        ("SOURCES", &table(&|sources| listed(&sources[half..3 * half]))),
        ("SOURCE_LAGS", &table(&|sources| listed((0..half).map(|j| source_lag(sources, half, j))))),
        (
            "FROM_SECOND_HALF",
            &table(&|sources| format!("{}UL", (0..half).map(|i| far(sources, i)).sum::<u64>())),
        ),
    ])
}
