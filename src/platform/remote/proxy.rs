//! The proxy for a URL, chosen from the environment as curl chooses it.

use percent_encoding::percent_decode_str;
use ureq::{Proxy, ProxyProtocol};
use url::{Host, Url};

type Environment<'a> = &'a dyn Fn(&str) -> Option<String>;

pub fn for_url(url: &Url) -> Result<Option<Proxy>, String> {
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    let Some((name, value)) = setting(url, &variable) else { return Ok(None) };
    // The value may hold a password, so only the variable's name is shown.
    parse(&value)
        .map(Some)
        .ok_or_else(|| format!("{name} is no HTTP or SOCKS proxy's URL; mend it or unset it"))
}

/// The name and the value of the variable that applies.
fn setting(url: &Url, variable: Environment) -> Option<(&'static str, String)> {
    let exceptions = variable("no_proxy").or_else(|| variable("NO_PROXY")).unwrap_or_default();
    if is_loopback(url) || exceptions.split([',', ' ']).any(|entry| covers(entry, url)) {
        return None;
    }
    // curl ignores HTTP_PROXY in capitals because a web server may set it. huelint runs in none.
    let own = if url.scheme() == "https" {
        ["https_proxy", "HTTPS_PROXY"]
    } else {
        ["http_proxy", "HTTP_PROXY"]
    };
    own.into_iter().chain(["all_proxy", "ALL_PROXY"]).find_map(|name| Some((name, variable(name)?)))
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}

/// Whether an entry of `NO_PROXY` is the URL's host, a domain above it, or its network.
fn covers(entry: &str, url: &Url) -> bool {
    let entry = entry.trim().to_ascii_lowercase();
    if let (Some(Host::Ipv4(address)), Some((network, bits))) = (url.host(), entry.split_once('/'))
    {
        let (Ok(network), Ok(bits @ 0..=32)) =
            (network.parse::<std::net::Ipv4Addr>(), bits.parse::<u32>())
        else {
            return false;
        };
        return (address.to_bits() ^ network.to_bits()).leading_zeros() >= bits;
    }
    let port = format!(":{}", url.port_or_known_default().unwrap_or_default());
    let domain = entry
        .strip_suffix(&port)
        .unwrap_or(&entry)
        .trim_start_matches('*')
        .trim_matches(['.', '[', ']']);
    let host = url.host_str().unwrap_or_default().trim_matches(['.', '[', ']']);
    entry == "*"
        || (!domain.is_empty() && (host == domain || host.ends_with(&format!(".{domain}"))))
}

fn parse(value: &str) -> Option<Proxy> {
    let value = value.trim();
    let url = Url::parse(&if value.contains("://") {
        value.to_owned()
    } else {
        format!("http://{value}")
    })
    .ok()?;
    let mut proxy =
        Proxy::builder(ProxyProtocol::try_from(url.scheme()).ok()?).host(url.host_str()?);
    if let Some(port) = url.port_or_known_default() {
        proxy = proxy.port(port);
    }
    if let Some((user, password)) = credentials(&url) {
        proxy = proxy.username(&user).password(&password);
    }
    proxy.build().ok()
}

/// The user name and the password in a URL, as the server expects them.
pub fn credentials(url: &Url) -> Option<(String, String)> {
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let has_any = !url.username().is_empty() || url.password().is_some();
    has_any.then(|| (decoded(url.username()), decoded(url.password().unwrap_or_default())))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Option<&'static str> {
        let variable = |name: &str| {
            variables.iter().find(|(own, _)| *own == name).map(|(_, value)| value.to_string())
        };
        setting(&url.parse().unwrap(), &variable).map(|(name, _)| name)
    }

    #[test]
    fn the_scheme_picks_the_variable() {
        let all = [("ALL_PROXY", "a"), ("http_proxy", "b"), ("HTTPS_PROXY", "c")];
        assert_eq!(chosen("http://a.test", &all), Some("http_proxy"));
        assert_eq!(chosen("https://a.test", &all), Some("HTTPS_PROXY"));
        assert_eq!(chosen("https://a.test", &all[..2]), Some("ALL_PROXY"));
        assert_eq!(chosen("https://a.test", &all[1..2]), None);
        assert_eq!(chosen("http://127.0.0.1", &all), None);
    }

    #[test]
    fn exceptions_are_trimmed_and_cover_subdomains() {
        let variables =
            [("all_proxy", "a"), ("NO_PROXY", "one.test, .Two.test ,three.test:8080,192.0.2.0/24")];
        for direct in [
            "http://one.test",
            "http://a.one.test",
            "http://two.test",
            "http://three.test:8080",
            "http://192.0.2.7",
        ] {
            assert_eq!(chosen(direct, &variables), None, "{direct}");
        }
        for proxied in ["http://someone.test", "http://three.test", "http://198.51.100.7"] {
            assert_eq!(chosen(proxied, &variables), Some("all_proxy"), "{proxied}");
        }
    }

    #[test]
    fn socks_and_encoded_passwords() {
        let proxy = parse("socks5://me:p%40ss@proxy.test:1080").unwrap();
        assert_eq!((proxy.protocol(), proxy.password()), (ProxyProtocol::Socks5, Some("p@ss")));
        assert_eq!(parse("proxy.test:3128").unwrap().port(), 3128);
        assert!(parse("gopher://proxy.test").is_none());
    }
}
