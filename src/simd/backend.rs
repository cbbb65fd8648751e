//! Which back end runs a kernel.

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
use super::neon;
use super::{Kernel, portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};
use crate::{Error, Result};

const OVERRIDE: &str = "LABS_RS_BACKEND";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Avx512,
    Avx2,
    Neon,
    Portable,
    /// The portable code at the width of AVX-512, so that any machine can test that width.
    #[cfg(test)]
    Portable64,
}

impl Backend {
    /// Widest first.
    const ALL: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Portable => "portable",
            #[cfg(test)]
            Self::Portable64 => "portable64",
        }
    }

    fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_available(),
            Self::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
            _ => !matches!(self, Self::Avx512 | Self::Avx2),
        }
    }

    /// The back ends that this processor runs, widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|backend| backend.is_available())
    }

    pub fn widest() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// The back end that `LABS_RS_BACKEND` names, or else the widest.
    pub fn from_environment() -> Result<Self> {
        let value = std::env::var_os(OVERRIDE).unwrap_or_default();
        let name = value.to_string_lossy().trim().to_lowercase();
        let cause = match Self::ALL.into_iter().find(|backend| backend.name() == name) {
            Some(backend) if backend.is_available() => return Ok(backend),
            None if name.is_empty() => return Ok(Self::widest()),
            Some(_) => "this processor lacks those instructions",
            None => "there is no such back end",
        };
        let choices = Self::available().map(Self::name).collect::<Vec<_>>().join(", ");
        Err(Error::Invalid(format!("{OVERRIDE} is {name:?}, but {cause}; choose from {choices}")))
    }

    /// # Panics
    /// If this processor lacks the back end.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        assert!(self.is_available(), "this processor lacks {}", self.name());
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: checked above.
            Self::Avx512 => unsafe { avx512::run(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: checked above.
            Self::Avx2 => unsafe { avx2::run(kernel) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => neon::run(kernel),
            #[cfg(test)]
            Self::Portable64 => portable::run::<4, K>(kernel),
            _ => portable::run::<2, K>(kernel),
        }
    }

    /// Runs scalar code, marked `#[inline(always)]`, that the compiler vectorises by itself.
    pub fn vectorised<R>(self, body: impl FnOnce() -> R) -> R {
        struct Body<F>(F);
        impl<R, F: FnOnce() -> R> Kernel for Body<F> {
            type Output = R;

            #[inline(always)]
            fn run<V>(self) -> R {
                (self.0)()
            }
        }
        self.run(Body(body))
    }

    /// Every back end that a test can run here. The others are reported once, straight to stderr so
    /// that the test harness does not hide the notice.
    #[cfg(test)]
    pub fn under_test() -> Vec<Self> {
        use std::io::Write;
        static NOTICE: std::sync::Once = std::sync::Once::new();
        NOTICE.call_once(|| {
            for backend in Self::ALL.into_iter().filter(|backend| !backend.is_available()) {
                let notice =
                    format!("SKIPPED back end {}: this processor lacks it\n", backend.name());
                std::io::stderr().write_all(notice.as_bytes()).unwrap();
            }
        });
        Self::available().chain([Self::Portable64]).collect()
    }
}
