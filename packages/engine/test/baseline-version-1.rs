pub struct Cursor<T>(*const T);
#[cfg(target_os = "haiku")]
unsafe impl<T> Send for Cursor<T> where T: Sync, {}

impl Cursor<u8> {
    /// # Safety
    /// It is live.
    pub unsafe fn next(&self) -> (u8,) {
        match self.0.is_null() {
            true => { return (0,); }
            false => call(|| { (*self.0,) }, "é \
                text",),
        }
    }
}

pub fn twice(p: *const u8) -> u8 {
    unsafe { *p };
    unsafe { *p };
    // more
    unsafe { 1 }
}

pub mod ffi {
    unsafe extern "C" {
        pub fn strlen(p: *const i8) -> usize;
        pub safe fn abs(n: i32) -> i32;
    }
    #[no_mangle]
    pub fn hook() {}
    core::arch::global_asm!("nop");
    macro_rules! promise {
        ($($item:tt)*) => { unsafe $($item)* };
    }
    pub unsafe trait Plain {}
}
