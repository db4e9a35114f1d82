//! The C library's heap, from which a software driver takes its device memory too.

/// glibc keeps what is freed for the thread that had it, which comes to hundreds of MiB.
pub fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;
        const M_TRIM_THRESHOLD: c_int = -1;
        const M_MMAP_THRESHOLD: c_int = -3;
        // SAFETY: these are glibc's signatures, and the calls are sound on any thread at any time.
        unsafe extern "C" {
            safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
            safe fn malloc_trim(pad: usize) -> c_int;
        }
        // `malloc_trim` leaves the free end of each thread's heap, and these limits on that would grow to 64 MiB.
        mallopt(M_TRIM_THRESHOLD, 2 << 20);
        mallopt(M_MMAP_THRESHOLD, 1 << 20);
        malloc_trim(0);
    }
}

/// What the process holds of the machine's memory. Only Linux says.
pub fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: usize = status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes << 10)
}
