//! The stored form of a key. These bytes are a promise: never change them.

use crate::common::{TestedHash, for_each_hash, reference, seeded_bytes};
use rfc2104::dynamic::Algorithm;
use rfc2104::*;

/// The state of the key `Jefe`, for each hash.
#[rustfmt::skip]
const STATES: &[(Algorithm, &str)] = &[
    (Algorithm::MD5,
        "e88061cba83ea82f6c8d2743346952b9
         0c67f553e3a54c4dcafa660fb72a1f78"),
    (Algorithm::SHA1,
        "624d8ea73f2b18039554b9e428c065f5a9fcb98e
         2088372af50610a1f82f8b058e4bfe32280b4e35"),
    (Algorithm::RIPEMD128,
        "388b62e951a04e2b9b25c2a56e07913c
         7324a7a18bacb0b47daa038204ab0a61"),
    (Algorithm::RIPEMD160,
        "8b911a2b77aa4e03a9491a119201eedf14e19f74
         acde564d0204c6f5694f9fad6a32626c922bf763"),
    (Algorithm::SHA224,
        "2416bc4e891b2f075a8308bbf070325b57a449561ad88a5111b2f40d08f36dc3
         1815cdb2f5dae633fca74429cbf26349ce1bbbda75fa80ba3b31cfd50cba3793"),
    (Algorithm::SHA256,
        "655da7facc434b375a1cd5cb0692ee0ea47a23d34c3af449dba21ae278c7500c
         0eafe3d513412e6c6a6a2feb2d375acc51a4fd476db095e823bfa18a52f141d5"),
    (Algorithm::SHA384,
        "4c5a1477b96dac421d6b3e71995138ee0217c0bf8fd468eface9b9f66c4f6369
         66fbef38997a43610a39452721baeaa20c4d56fa1845f2165c1a73d501367d09
         67ddf91bc4617ed0172844b4e9c60f49ff78d941b8d419c47f70323be6fabdf1
         e5660783a439c29089d97512293159a0d5f6e8dba8b7922c89df3f9f7b72595d"),
    (Algorithm::SHA512,
        "d54c8054e3fafc6e52d18d7d18db608cf31b9122d16aa4cb02a0806a364882be
         bff036bc022388dab407cb5e93ac39dd8fe17f83da82db3741387c0228cdd7b3
         83d8dbc75ec49d77d535857580406c07bb10239361eb94ed9f7e08acb483074c
         323fc8bd79797b65d89aac55f50a9028c174b5c89503ead315e05f915d5ceb81"),
    (Algorithm::SHA512_224,
        "7a2b99546bd1b41958ef569e4b13bc4dd9ef0920d697916fb9637f92f0db6be3
         0efe8ba06c37a1938936396c73acacbabbe0ecfe6d7fc40f8f781f1fa473197f
         5203335d8757a0b66f3fe47339531ce6b2f445fe8aba2e62feff0ba304566ad6
         0b85ef18ca3ae9a8fa7f1d2275d4baacb8bacab4d165eb53cfeffb5758f7d97b"),
    (Algorithm::SHA512_256,
        "00a0705c25c8f3a8a5457f7fa6c117c8071ab89245590b2f8801a95e3136447e
         acdfbaa4318e2bb0af9a614dcde2f88273f0955db30e714cd9400002e8dbaf39
         d6d9c1541b824d3ec787bd36fcb23a692b5681914561b76e100a1ed1b3690639
         7414a96390cc05ff24d6d729c3935a1a89fcc6c517782601d211ae715aa17848"),
];

#[test]
fn the_format_is_fixed() {
    fn test<H: TestedHash>() {
        let Some((_, text)) = STATES.iter().find(|(algorithm, _)| *algorithm == H::ALGORITHM)
        else {
            panic!("the stored format of {} is not pinned: add it to STATES", H::ALGORITHM);
        };
        let state = hex::decode(text.split_whitespace().collect::<String>()).unwrap();
        assert_eq!(Key::<H>::new(b"Jefe").export_state().as_ref(), state);

        let (key, data) = (Key::<H>::import_state(&state).unwrap(), seeded_bytes(1, 300));
        let expected = reference::<H>(b"Jefe", [&data[..]]);
        let mut hmac = key.start();
        hmac.update(&data);
        assert_eq!(hmac.verify(&expected), Ok(()));
        assert_eq!(key.verify(&data, &expected), Ok(()));
        assert_eq!(key.mac_many([&data; 64]).filter(|tag| tag.as_bytes() == expected).count(), 64);
        assert_eq!(key.export_state().as_ref(), state);

        for received in (0..300).filter(|&len| len != state.len()) {
            let error = Key::<H>::import_state(&data[..received]).unwrap_err();
            assert_eq!(error, Error::StateLength { expected: state.len(), received });
        }
    }
    for_each_hash!(test);
}
