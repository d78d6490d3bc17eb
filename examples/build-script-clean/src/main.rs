include!(concat!(env!("OUT_DIR"), "/accessors.rs"));

fn main() {
    println!("{} {}", width(b"abcdefgh"), first(b"abcdefgh"));
}
