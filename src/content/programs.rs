//! Starting other programs.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

/// One that opens no console window.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    #[cfg_attr(not(windows), expect(unused_mut))]
    let mut command = Command::new(program);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command
}

/// Where a program may be, best first: in this one's archive, on the PATH, or in the Vulkan SDK.
pub fn places(name: &str) -> impl Iterator<Item = PathBuf> {
    let own = std::env::current_exe().ok().map(|own| crate::figure::paths::real(&own));
    let carried =
        own.into_iter().flat_map(|own| ["", "../libexec/texelscope"].map(|inner| own.with_file_name(inner)));
    let in_sdk = std::env::var_os("VULKAN_SDK").map(|sdk| PathBuf::from(sdk).join("bin"));
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    carried.chain([PathBuf::new()]).chain(in_sdk).map(move |folder| folder.join(&file))
}
