//! Giving freed memory back to the system.

/// glibc keeps what is freed in the middle of its heap, such as all that building the routes or reloading the clients
/// needed for a moment.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "no well-kept crate offers malloc_trim safely")]
pub fn trim() {
    // SAFETY: it takes no pointer, may be called from any thread, and touches only memory that is free.
    unsafe { libc::malloc_trim(0) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn trim() {}
