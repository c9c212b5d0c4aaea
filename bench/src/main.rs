//! One piece of work for each run, by us or by a peer. `cargo xtask bench` does the comparing.

mod nearest;
#[cfg(feature = "peers")]
mod peers;
mod splines;
#[cfg(feature = "peers")]
mod to_curvo;
mod xml;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        // Neither side pays for freeing what it has read.
        ["open", file] => {
            println!(
                "{}",
                Box::leak(Box::new(ifc4::Model::open(file).expect("a model"))).len()
            )
        }
        ["quick-xml", file] => xml::parse(file),
        ["nearest", file] => nearest::ours(file),
        #[cfg(feature = "peers")]
        ["curvo-nearest", file] => peers::nearest(file),
        ["spline"] => splines::ours(),
        #[cfg(feature = "peers")]
        ["ifc-lite-core", file] => peers::decode(file),
        #[cfg(feature = "peers")]
        ["espr", file] => peers::generate(file),
        #[cfg(feature = "peers")]
        ["curvo"] => peers::spline(),
        _ => panic!("unknown work: {arguments:?}"),
    }
}
