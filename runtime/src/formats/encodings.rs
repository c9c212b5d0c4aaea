//! The labels of encodings: those of the Encoding Standard, and the numbers of Windows' and DOS's code pages.

use encoding_rs::Encoding;

/// The number in a label such as `cp932`, `MS949` or `IBM850`.
fn code_page(label: &str) -> Option<u32> {
    let label = label.trim().to_ascii_lowercase();
    let mut makers = ["cp", "ms", "ibm", "windows"].into_iter();
    let number = makers.find_map(|maker| label.strip_prefix(maker))?;
    number.trim_start_matches(['-', '_']).parse().ok()
}

pub(super) fn labelled(label: &str) -> Option<&'static Encoding> {
    let standard = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let by_number = || match code_page(label)? {
        866 => Some(encoding_rs::IBM866),
        932 => Some(encoding_rs::SHIFT_JIS),
        936 => Some(encoding_rs::GBK),
        949 => Some(encoding_rs::EUC_KR),
        950 => Some(encoding_rs::BIG5),
        65001 => Some(encoding_rs::UTF_8),
        number => standard(&format!("windows-{number}")),
    };
    standard(label)
        .or_else(|| standard(&label.replace('_', "-")))
        .or_else(|| standard(&label.replace(['-', '_'], "")))
        .or_else(by_number)
}

/// The text, if the label is that of a code page of DOS, which the Encoding Standard lacks.
#[cfg(feature = "xml")]
pub(super) fn from_dos(label: &str, bytes: &[u8]) -> Option<String> {
    let upper_half = match code_page(label)? {
        437 => {
            "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}"
        }
        850 => {
            "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
             └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}"
        }
        _ => return None,
    };
    let characters = Vec::from_iter(('\0'..='\x7F').chain(upper_half.chars()));
    Some(
        bytes
            .iter()
            .map(|&byte| characters[usize::from(byte)])
            .collect(),
    )
}
