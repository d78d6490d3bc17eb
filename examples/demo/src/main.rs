static mut CALLS: u32 = 0;

#[derive(Clone, Copy)]
struct Cursor(usize);

impl Cursor {
    fn advance(&mut self) -> usize {
        self.0 += 1;
        self.0
    }
}

#[cfg(feature = "unchecked")]
unsafe fn byte_at(bytes: &[u8], index: usize) -> u8 {
    *bytes.get_unchecked(index)
}

#[cfg(not(feature = "unchecked"))]
fn byte_at(bytes: &[u8], index: usize) -> u8 {
    bytes[index]
}

fn main() {
    let bytes = b"tidy";
    // SAFETY: the slice is a literal.
    let area = unsafe { bytes.len() + 1 } * 2;

    // The braces make a copy, so the cursor stays where it is.
    let cursor = Cursor(0);
    let next = unsafe { cursor }.advance();

    let calls = unsafe { std::ptr::addr_of_mut!(CALLS) };
    // SAFETY: there is one thread.
    unsafe {
        *calls += 1;
        println!("call {}", unsafe { *calls });
    }

    let byte = unsafe { byte_at(bytes, next) };
    println!("{area} {} {byte}", cursor.0);
}
