//! Holds back Ctrl-C and its kin until the browser is closed and its profile is deleted.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[cfg(unix)]
const SIGNALS: [i32; 3] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// The number of the signal that came, or 0.
static PENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub fn is_pending() -> bool {
    PENDING.load(Ordering::SeqCst) != 0
}

/// A signal that comes while this lives takes effect when it is dropped.
pub struct Guard {
    is_released: Arc<AtomicBool>,
}

impl Guard {
    pub fn new() -> Self {
        let is_released = Arc::new(AtomicBool::new(false));
        for signal in SIGNALS {
            // Without a handler the signal ends huelint at once, as it does in every other command.
            let _ = flag::register_conditional_default(signal, is_released.clone());
            let _ = flag::register_usize(signal, PENDING.clone(), signal as usize);
        }
        Self { is_released }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.is_released.store(true, Ordering::SeqCst);
        if is_pending() {
            let _ = low_level::emulate_default_handler(PENDING.load(Ordering::SeqCst) as i32);
        }
    }
}
