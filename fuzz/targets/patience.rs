//! Input may ask for hours of honest work. It is stopped, so that only work that ignores this times out.

use hilbert12::Control;
use std::sync::mpsc::channel;
use std::time::Duration;

pub fn briefly<T>(work: impl FnOnce(&Control) -> T) -> T {
    let control = &Control::new();
    std::thread::scope(|scope| {
        // Dropping the sender ends the wait.
        let (_running, finished) = channel::<()>();
        scope.spawn(move || {
            let _ = finished.recv_timeout(Duration::from_millis(100));
            control.cancel();
        });
        work(control)
    })
}
