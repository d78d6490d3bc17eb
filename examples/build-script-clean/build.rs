//! Generates code that has a block around every expression, and has the unnecessary ones removed.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let accessors = [("width", "8"), ("first", "*bytes.as_ptr()")].map(|(name, body)| {
        format!("pub fn {name}(bytes: &[u8; 8]) -> u8 {{\n    let _ = bytes;\n    unsafe {{ {body} }}\n}}\n")
    });
    let file = Path::new(&env::var_os("OUT_DIR").unwrap()).join("accessors.rs");
    fs::write(&file, accessors.concat()).unwrap();

    // Without the tool the code builds all the same, with a warning.
    let program = format!("rust-unsafe-fix{}", if cfg!(windows) { ".cmd" } else { "" });
    let _ = Command::new(program)
        .args(["--engine", "syntax", "--apply", "--format", "build-script"])
        .arg(&file)
        .status();
}
