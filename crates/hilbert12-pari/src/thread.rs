//! PARI's thread, and how work on it is stopped.

use crate::{Error, Pari, shim};
use std::os::unix::thread::JoinHandleExt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The lock is held for the whole of a job, so an interruption cannot reach another caller's.
static WORKER: Mutex<Option<(Sender<Job<'static>>, JoinHandle<()>)>> = Mutex::new(None);
/// It is ignored by default, so one that arrives late does no harm.
const SIGNAL: libc::c_int = libc::SIGURG;

/// Runs `work` on PARI's thread and waits for it, one job at a time. PARI's stack is emptied
/// afterwards. Once `cancelled` returns true, the PARI call under way and all later ones of
/// this job return [`Error::Interrupted`]. `work` must not call `run`, nor wait for what does.
pub fn run<T: Send, E: Send + From<Error>>(
    cancelled: &dyn Fn() -> bool,
    work: impl FnOnce(&Pari) -> Result<T, E> + Send,
) -> Result<T, E> {
    let mut worker = WORKER.lock().unwrap_or_else(PoisonError::into_inner);
    let (jobs, thread) = match &mut *worker {
        Some(started) => started,
        None => worker.insert(start()?),
    };
    let (stop, (reply, result)) = (&AtomicBool::new(cancelled()), channel());
    let job: Job<'_> = Box::new(move || {
        // SAFETY: this is PARI's thread, and no value outlives the job that made it.
        let clear = || unsafe { shim::h12_clear() };
        clear();
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&Pari::new(stop))));
        clear();
        let _ = reply.send(outcome);
    });
    // SAFETY: this function waits below until the job is over, so what it borrows outlives it.
    let _ = jobs.send(unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) });
    let mut interrupter = None;
    loop {
        match result.recv_timeout(Duration::from_millis(20)) {
            Ok(outcome) => return outcome.unwrap_or_else(|panic| resume_unwind(panic)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::Failed("its thread has stopped".into()).into());
            }
            // A panic here must not end the wait.
            Err(_) if catch_unwind(AssertUnwindSafe(cancelled)).unwrap_or(true) => {
                stop.store(true, SeqCst);
                interrupter.get_or_insert_with(Interrupter::install).interrupt(thread);
            }
            Err(_) => {}
        }
    }
}

fn start() -> Result<(Sender<Job<'static>>, JoinHandle<()>), Error> {
    let (jobs, queue) = channel::<Job<'static>>();
    let serve = move || {
        // SAFETY: PARI is started once, here. Its stack may grow to half of the memory.
        unsafe {
            let memory = libc::sysconf(libc::_SC_PHYS_PAGES) * libc::sysconf(libc::_SC_PAGESIZE);
            shim::h12_start((memory / 2).max(1 << 28) as usize);
        }
        queue.into_iter().for_each(|job| job());
    };
    let thread = std::thread::Builder::new().name("pari".into()).stack_size(256 << 20).spawn(serve);
    Ok((jobs, thread.map_err(|e| Error::Failed(format!("cannot start its thread: {e}")))?))
}

/// Owns the signal's handler while a job is being stopped, and then puts the old one back.
struct Interrupter(libc::sigaction);

impl Interrupter {
    fn install() -> Self {
        // SAFETY: a zeroed `sigaction` is valid. The handler leaves by longjmp, hence SA_NODEFER.
        unsafe {
            let [mut new, mut old]: [libc::sigaction; 2] = std::mem::zeroed();
            new.sa_sigaction = shim::h12_on_interrupt as *const () as libc::sighandler_t;
            new.sa_flags = libc::SA_NODEFER | libc::SA_RESTART;
            libc::sigaction(SIGNAL, &new, &mut old);
            Self(old)
        }
    }

    fn interrupt(&self, thread: &JoinHandle<()>) {
        // SAFETY: the handle keeps the thread's identifier valid.
        unsafe { libc::pthread_kill(thread.as_pthread_t(), SIGNAL) };
    }
}

impl Drop for Interrupter {
    fn drop(&mut self) {
        // SAFETY: this is the action that `install` was given.
        unsafe { libc::sigaction(SIGNAL, &self.0, std::ptr::null_mut()) };
    }
}
