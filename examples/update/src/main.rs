fn main() {
    let mut ring = ring_buffer::Ring::default();
    ring.push(7);
    println!("{}", ring.get(0));
}
