//! The record tables, for tests and benchmarks.

use labs_rs::symmetry::canonical;

/// The canonical sequences of length `n` in one of the package's tables.
pub fn published(table: &str, n: usize) -> Vec<Vec<i8>> {
    let path = format!("{}/python/labs_rs/records/data/{table}.tsv", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let column = rows.next().unwrap().iter().position(|&name| name == "run_length").unwrap();
    let run =
        |(i, digit): (usize, char)| vec![[1, -1][i % 2]; digit.to_digit(36).unwrap() as usize];
    let spins = |runs: &str| {
        canonical(&runs.chars().enumerate().flat_map(run).collect::<Vec<_>>()).collect()
    };
    rows.filter(|row| row[0] == n.to_string()).map(|row| spins(row[column])).collect()
}
