//! Lets Python's Ctrl-C stop a long run. The page ends a worker instead, and the command line its process.

/// Long loops call this many times a second. Without the feature `python` it is nothing.
#[inline]
pub fn checkpoint() {
    #[cfg(feature = "python")]
    if let Some(hook) = HOOK.with_borrow(Clone::clone) {
        hook();
    }
}

/// It stops the run by unwinding, so that no algorithm needs a way to give up.
#[cfg(feature = "python")]
pub type Hook = std::rc::Rc<dyn Fn()>;

#[cfg(feature = "python")]
thread_local! {
    pub static HOOK: std::cell::RefCell<Option<Hook>> = const { std::cell::RefCell::new(None) };
}
