//! A cargo alias can only run cargo, so this hands its arguments on to the program that npm installed.

use std::process::{exit, Command};

fn main() {
    let program = format!("rust-unsafe-fix{}", if cfg!(windows) { ".cmd" } else { "" });
    let arguments = std::env::args_os().skip(1);
    match Command::new(&program).args(arguments).status() {
        Ok(status) => exit(status.code().unwrap_or(2)),
        Err(error) => {
            eprintln!("error: could not start {program}: {error}");
            exit(2)
        }
    }
}
