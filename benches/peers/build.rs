fn main() {
    println!("cargo::rerun-if-changed=src/ipsec_mb.c");
    #[cfg(feature = "ipsec-mb")]
    {
        cc::Build::new().file("src/ipsec_mb.c").warnings_into_errors(true).compile("ipsec_mb_shim");
        println!("cargo::rustc-link-lib=IPSec_MB");
    }
}
