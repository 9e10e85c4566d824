//! Ctrl-C and SIGTERM. They raise a flag, so that a run can stop and keep its output.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// The report's `limit` for a run that was interrupted.
pub const LIMIT: &str = "interrupted";

static IS_RAISED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on either signal raises the flag, and does not end the process.
pub fn catch() {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the signal ends the process, which leaves every file whole.
            _ = flag::register_conditional_default(signal, IS_FATAL.clone());
            _ = flag::register(signal, IS_RAISED.clone());
        }
    });
    IS_FATAL.store(false, Ordering::SeqCst);
}

/// From now on either signal ends the process, as it did before [`catch`].
pub fn release() {
    IS_FATAL.store(true, Ordering::SeqCst);
}

/// Whether a signal has come since the last call.
pub fn take() -> bool {
    IS_RAISED.swap(false, Ordering::SeqCst)
}

/// Makes a write past `ulimit -f` fail as one to a full disk does, and not end the process.
pub fn survive_the_file_size_limit() {
    #[cfg(unix)]
    {
        _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    }
}
