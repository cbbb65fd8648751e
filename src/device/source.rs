//! Putting the source of a program together.

use std::fmt::Display;

/// What [`Context::build`](super::Context::build) puts before every program.
pub(super) const PRELUDE: &str = r#"
// An array stays in registers only if every loop over it is unrolled.
#define UNROLL _Pragma("unroll")
#define ROLLED _Pragma("unroll 1")
#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline))
// The program defines GROUP, the threads of a group.
#define KERNEL __kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
"#;

/// Joins files of the folder `kernels` beside the caller. `#line` makes a driver's messages name
/// the file.
macro_rules! files {
    ($($name:literal),*) => {
        concat!($("#line 1 \"", $name, "\"\n", include_str!(concat!("kernels/", $name))),*)
    };
}
pub(crate) use files;

pub fn defines(values: &[(&str, &dyn Display)]) -> String {
    values.iter().map(|(name, value)| format!("#define {name} {value}\n")).collect()
}

pub fn listed(values: impl IntoIterator<Item: Display>) -> String {
    Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(",")
}
