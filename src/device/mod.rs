//! OpenCL devices, which know nothing of any search.
//!
//! The OpenCL library is loaded at the first call of [`Device::all`], so a machine without one
//! runs everything else.

#![allow(unsafe_code)]

mod context;
mod opening;
mod queue;
#[cfg(unix)]
mod signals;
pub(crate) mod source;
mod streams;

use std::ffi::c_void;
use std::sync::{Arc, OnceLock};

use cl3::device::*;
use cl3::error_codes::error_text;
pub use context::{Buffer, Context, Kernel, Program};
pub use opening::{Opening, is_any_opening};
use parking_lot::Mutex;
pub use queue::{Argument, Queue};
pub use streams::{LAUNCH_TIME, STREAMS, Streams};

use crate::{Error, Result};

#[derive(Clone)]
pub struct Device {
    id: Id,
    pub name: Arc<str>,
    /// Otherwise it is a processor that a driver such as PoCL offers as a device.
    pub is_gpu: bool,
    /// In bytes, as is the next.
    pub memory: u64,
    pub largest_buffer: u64,
    pub compute_units: usize,
    /// Whether it is an NVIDIA card with the instruction that multiplies four bytes by four.
    pub has_dp4a: bool,
}

impl Device {
    /// The GPUs and processors of all drivers, in the drivers' order.
    pub fn all() -> Result<Vec<Self>> {
        // A driver's threads do not survive a fork, and a child that used it would hang.
        static PROCESS: OnceLock<u32> = OnceLock::new();
        if *PROCESS.get_or_init(std::process::id) != std::process::id() {
            return Err(Error::Device(
                "OpenCL cannot be used in a process that was forked after its parent had used it; \
                 start processes by the method 'spawn'"
                    .into(),
            ));
        }
        // While one thread starts a driver, another would be told that there are no devices.
        static LISTING: Mutex<()> = Mutex::new(());
        let _alone = LISTING.lock();
        #[cfg(unix)]
        let _handlers = signals::Handlers::saved();
        // Having no library, no driver or no device is each an error to OpenCL.
        let platforms = cl3::platform::get_platform_ids().unwrap_or_default();
        let kinds = CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_CPU;
        let ids =
            platforms.into_iter().flat_map(|id| get_device_ids(id, kinds).unwrap_or_default());
        ids.map(Self::described).collect()
    }

    fn described(id: cl_device_id) -> Result<Self> {
        let info = |what| get_device_info(id, what).map_err(failed("describe itself"));
        // Other makers' devices refuse these questions.
        let generation =
            [CL_DEVICE_COMPUTE_CAPABILITY_MAJOR_NV, CL_DEVICE_COMPUTE_CAPABILITY_MINOR_NV]
                .map(|what| info(what).map_or(0, |number| number.to_uint()));
        Ok(Self {
            id: Id(id),
            name: String::from(info(CL_DEVICE_NAME)?).trim().into(),
            is_gpu: info(CL_DEVICE_TYPE)?.to_ulong() & CL_DEVICE_TYPE_GPU != 0,
            memory: info(CL_DEVICE_GLOBAL_MEM_SIZE)?.to_ulong(),
            largest_buffer: info(CL_DEVICE_MAX_MEM_ALLOC_SIZE)?.to_ulong(),
            compute_units: info(CL_DEVICE_MAX_COMPUTE_UNITS)?.to_uint() as usize,
            has_dp4a: generation >= [6, 1],
        })
    }

    /// For tests and benchmarks: a GPU, or else any device. If there is none, that is reported once,
    /// straight to stderr so that the test harness does not hide the notice.
    #[doc(hidden)]
    pub fn under_test() -> Option<Self> {
        use std::io::Write;
        static NOTICE: std::sync::Once = std::sync::Once::new();
        let device = Self::all().unwrap().into_iter().min_by_key(|device| !device.is_gpu);
        if device.is_none() {
            assert!(std::env::var_os("LABS_RS_NEED_PROGRAMS").is_none(), "there is no device");
            let notice = b"SKIPPED all that needs a device: OpenCL has none here\n";
            NOTICE.call_once(|| std::io::stderr().write_all(notice).unwrap());
        }
        device
    }
}

/// The name of an OpenCL object.
#[derive(Clone, Copy)]
struct Id(*mut c_void);

// SAFETY: all OpenCL calls are thread-safe but for setting a kernel's arguments, and that takes a
// `&mut Kernel`.
unsafe impl Send for Id {}
// SAFETY: as above.
unsafe impl Sync for Id {}

/// An OpenCL object, with the function that releases it. The driver keeps it for as long as a
/// launch still uses it.
struct Owned(Id, unsafe fn(*mut c_void) -> std::result::Result<(), cl_int>);

impl Owned {
    fn id(&self) -> *mut c_void {
        self.0.0
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: this is the only owner. A lost device fails to release, which changes nothing.
        let _ = unsafe { self.1(self.id()) };
    }
}

/// Makes an error of OpenCL's code for one. `what` is what the device failed to do.
fn failed(what: &'static str) -> impl Fn(cl_int) -> Error {
    move |code| Error::Device(format!("it failed to {what}: {} ({code})", error_text(code)))
}
