//! An open device, with its programs and its memory.

use std::ffi::CStr;
use std::marker::PhantomData;
use std::ptr::{null, null_mut};

use bytemuck::Pod;
use cl3::{context, kernel, memory, program};
use parking_lot::Mutex;

use super::source::PRELUDE;
use super::{Device, Id, Owned, failed};
use crate::run::StopFlag;
use crate::{Error, Result};

pub struct Context {
    pub(super) own: Owned,
    pub device: Device,
}

pub struct Program(Owned);

pub struct Kernel(pub(super) Owned);

/// Room for so many values on the device.
pub struct Buffer<T> {
    pub(super) own: Owned,
    values: PhantomData<T>,
}

impl Context {
    pub fn new(device: Device) -> Result<Self> {
        let id = context::create_context(&[device.id.0], null(), None, null_mut());
        Ok(Self { own: Owned(Id(id.map_err(failed("open"))?), context::release_context), device })
    }

    /// Compiles OpenCL C. That takes seconds, and cannot be stopped once it has begun.
    pub fn build(&self, source: &str, stop: &StopFlag) -> Result<Program> {
        // Some drivers crash if they compile on several threads.
        static COMPILER: Mutex<()> = Mutex::new(());
        let _alone = COMPILER.lock();
        stop.check()?;
        // As one text, since `cl3` passes several wrongly.
        let source = format!("{PRELUDE}{source}");
        let id = program::create_program_with_source(self.own.id(), &[&source]);
        let own = Owned(Id(id.map_err(failed("take a program"))?), program::release_program);
        let device = self.device.id.0;
        program::build_program(own.id(), &[device], c"-w", None, null_mut()).map_err(|code| {
            let log =
                program::get_program_build_info(own.id(), device, program::CL_PROGRAM_BUILD_LOG);
            let log = log.map(String::from).unwrap_or_default();
            Error::Device(format!("{}\n{}", failed("compile a program")(code), log.trim()))
        })?;
        Ok(Program(own))
    }

    pub fn buffer<T: Pod>(&self, len: usize) -> Result<Buffer<T>> {
        let (flags, bytes) = (memory::CL_MEM_READ_WRITE, len * size_of::<T>());
        // SAFETY: no memory of the host is given.
        let id = unsafe { memory::create_buffer(self.own.id(), flags, bytes, null_mut()) };
        let own = Owned(Id(id.map_err(failed("give memory"))?), memory::release_mem_object);
        Ok(Buffer { own, values: PhantomData })
    }
}

impl Program {
    pub fn kernel(&self, name: &CStr) -> Result<Kernel> {
        let id = kernel::create_kernel(self.0.id(), name).map_err(failed("make a kernel"))?;
        Ok(Kernel(Owned(Id(id), kernel::release_kernel)))
    }
}
