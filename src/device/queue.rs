//! Commands to a device, which it carries out in their order.

use std::ffi::c_void;
use std::ptr::null;
use std::time::Duration;

use bytemuck::{Pod, zeroed_vec};
use cl3::command_queue::*;
use cl3::event::{CL_COMPLETE, CL_EVENT_COMMAND_EXECUTION_STATUS, get_event_info, release_event};
use cl3::types::CL_BLOCKING;

use super::{Buffer, Context, Id, Kernel, Owned, failed};
use crate::Result;
use crate::run::StopFlag;

/// A blocking wait would spin a core with some drivers, and could not be stopped.
const POLL: Duration = Duration::from_micros(500);

/// What a kernel takes.
pub trait Argument {
    /// The size of the value, and where it is.
    fn value(&self) -> (usize, *const c_void);
}

impl Argument for i32 {
    fn value(&self) -> (usize, *const c_void) {
        (size_of::<Self>(), std::ptr::from_ref(self).cast())
    }
}

impl<T> Argument for Buffer<T> {
    fn value(&self) -> (usize, *const c_void) {
        (size_of::<cl_mem>(), std::ptr::from_ref(&self.own.0.0).cast())
    }
}

pub struct Queue {
    own: Owned,
    /// One for each launch since the last wait.
    events: Vec<Owned>,
}

fn event(id: cl_event) -> Owned {
    Owned(Id(id), release_event)
}

impl Queue {
    pub fn new(context: &Context) -> Result<Self> {
        // SAFETY: the device is the context's own.
        let id = unsafe { create_command_queue(context.own.id(), context.device.id.0, 0) };
        let own = Owned(Id(id.map_err(failed("make a queue"))?), release_command_queue);
        Ok(Self { own, events: Vec::new() })
    }

    /// Replaces the first values of a buffer.
    pub fn write<T: Pod>(&self, buffer: &Buffer<T>, values: &[T]) -> Result {
        let (queue, buffer, bytes) = (self.own.id(), buffer.own.id(), size_of_val(values));
        let from = values.as_ptr().cast();
        // SAFETY: the call blocks until it has read the values, and checks the buffer's size.
        unsafe { enqueue_write_buffer(queue, buffer, CL_BLOCKING, 0, bytes, from, 0, null()) }
            .map(|id| drop(event(id)))
            .map_err(failed("take data"))
    }

    /// The first `len` values of a buffer.
    pub fn read<T: Pod>(&self, buffer: &Buffer<T>, len: usize) -> Result<Vec<T>> {
        let mut values = zeroed_vec::<T>(len);
        if len > 0 {
            let (queue, buffer, bytes) = (self.own.id(), buffer.own.id(), len * size_of::<T>());
            let to = values.as_mut_ptr().cast();
            // SAFETY: the call blocks until it has filled the values, which any bytes may do.
            unsafe { enqueue_read_buffer(queue, buffer, CL_BLOCKING, 0, bytes, to, 0, null()) }
                .map(event)
                .map_err(failed("give data"))?;
        }
        Ok(values)
    }

    /// Starts so many groups of `threads` threads each. A launch cannot be cancelled.
    ///
    /// # Safety
    /// The arguments must have the kernel's types, and the kernel must stay within its buffers.
    pub unsafe fn launch(
        &mut self,
        kernel: &mut Kernel,
        [groups, threads]: [usize; 2],
        arguments: &[&dyn Argument],
    ) -> Result {
        let (queue, kernel, all) = (self.own.id(), kernel.0.id(), groups * threads);
        for (index, (size, value)) in (0..).zip(arguments.iter().map(|it| it.value())) {
            // SAFETY: the value has that size, and is copied.
            unsafe { cl3::kernel::set_kernel_arg(kernel, index, size, value) }
                .map_err(failed("take an argument"))?;
        }
        // SAFETY: both sizes have the one dimension that is stated. The caller answers for the rest.
        let id =
            unsafe { enqueue_nd_range_kernel(queue, kernel, 1, null(), &all, &threads, 0, null()) };
        self.events.push(event(id.map_err(failed("start a kernel"))?));
        Ok(())
    }

    /// Returns once every launch has ended, and fails if one has.
    pub fn wait(&mut self, stop: &StopFlag) -> Result {
        let lost = failed("run a kernel");
        flush(self.own.id()).map_err(&lost)?;
        while let Some(event) = self.events.first() {
            let status = get_event_info(event.id(), CL_EVENT_COMMAND_EXECUTION_STATUS);
            match status.map_err(&lost)?.to_int() {
                CL_COMPLETE => drop(self.events.remove(0)),
                code @ ..0 => return Err(lost(code)),
                _ => {
                    stop.check()?;
                    std::thread::sleep(POLL);
                }
            }
        }
        Ok(())
    }
}
