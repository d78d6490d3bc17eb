pub fn process_id() -> u32 {
    unsafe { current_id() }
}

#[cfg(not(windows))]
fn current_id() -> u32 {
    std::process::id()
}

#[cfg(windows)]
extern "system" {
    #[link_name = "GetCurrentProcessId"]
    fn current_id() -> u32;
}

pub fn first(bytes: &[u8; 2]) -> u8 {
    unsafe { bytes[0] }
}
