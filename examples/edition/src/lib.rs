/// ```
/// std::env::set_var("EDITION_MODE", "quiet");
/// assert!(edition::process_id() > 0);
/// ```
#[cfg_attr(feature = "export", no_mangle)]
pub extern "C" fn process_id() -> u32 {
    unsafe { system_id() }
}

#[cfg(unix)]
extern "C" {
    #[link_name = "getpid"]
    fn system_id() -> u32;
}

#[cfg(windows)]
extern "system" {
    #[link_name = "GetCurrentProcessId"]
    fn system_id() -> u32;
}

/// # Safety
/// `index` must be less than the length.
#[cfg(feature = "fast")]
pub unsafe fn byte_at(bytes: &[u8], index: usize) -> u8 {
    debug_assert!(index < bytes.len());
    *bytes.get_unchecked(index)
}
