//! Times the kernels with criterion. docs/development.md says how to tune with it.

mod cases;

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .noise_threshold(0.02)
        .configure_from_args();
    // Criterion filters too, but only after a case is prepared and its nodes are counted.
    let filter = std::env::args().nth(1).filter(|word| !word.starts_with('-'));
    let only_lists = std::env::args().any(|word| word == "--list");
    for case in cases::matching(&filter.unwrap_or_default(), cases::chosen_backend()) {
        if only_lists {
            println!("{}: benchmark", case.name);
            continue;
        }
        let (group, name) = case.name.split_once('/').unwrap();
        let mut work = (case.prepare)();
        let nodes = work();
        let mut group = criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(nodes));
        group.bench_function(name, |bencher| bencher.iter(&mut work));
        group.finish();
    }
    criterion.final_summary();
}
