//! The C library's heap, from which a software driver takes its device memory too.

/// glibc keeps what is freed for the thread that had it, which comes to hundreds of MiB.
pub fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's signature, and the call is sound on any thread at any time.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}
