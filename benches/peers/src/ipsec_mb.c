/* intel-ipsec-mb's calls are macros over large structs, so they are made from C. */

#define NO_COMPAT_IMB_API_053 /* its old names, such as MD5, would clash */
#include <intel-ipsec-mb.h>
#include <stdbool.h>

enum hash { MD5, SHA1, SHA256, SHA512 };
enum manager { SSE, AVX2, AVX512 };

struct keyed_states {
    uint8_t inner[64], outer[64];
};

struct message {
    const uint8_t *data;
    size_t len;
    const struct keyed_states *key;
};

static const IMB_HASH_ALG ALGORITHMS[] = {IMB_AUTH_MD5, IMB_AUTH_HMAC_SHA_1,
                                          IMB_AUTH_HMAC_SHA_256, IMB_AUTH_HMAC_SHA_512};

IMB_MGR *shim_new(enum manager kind) {
    IMB_MGR *manager = alloc_mb_mgr(0);
    switch (kind) {
    case SSE: init_mb_mgr_sse(manager); break;
    case AVX2: init_mb_mgr_avx2(manager); break;
    case AVX512: init_mb_mgr_avx512(manager); break;
    }
    return manager;
}

static void hash_pad(IMB_MGR *manager, enum hash hash, const uint8_t key[32], uint8_t pad,
                     uint8_t *state) {
    uint8_t block[128];
    for (size_t i = 0; i < sizeof block; i++) block[i] = pad ^ (i < 32 ? key[i] : 0);
    switch (hash) {
    case MD5: IMB_MD5_ONE_BLOCK(manager, block, state); break;
    case SHA1: IMB_SHA1_ONE_BLOCK(manager, block, state); break;
    case SHA256: IMB_SHA256_ONE_BLOCK(manager, block, state); break;
    case SHA512: IMB_SHA512_ONE_BLOCK(manager, block, state); break;
    }
}

void shim_key(IMB_MGR *manager, enum hash hash, const uint8_t key[32], struct keyed_states *out) {
    hash_pad(manager, hash, key, 0x36, out->inner);
    hash_pad(manager, hash, key, 0x5c, out->outer);
}

static inline void describe(IMB_JOB *job, enum hash hash, const struct message *message,
                            uint8_t *tag, size_t tag_len) {
    job->cipher_mode = IMB_CIPHER_NULL;
    job->cipher_direction = IMB_DIR_ENCRYPT;
    job->chain_order = IMB_ORDER_HASH_CIPHER;
    job->hash_alg = ALGORITHMS[hash];
    job->src = message->data;
    job->hash_start_src_offset_in_bytes = 0;
    job->msg_len_to_hash_in_bytes = message->len;
    job->auth_tag_output = tag;
    job->auth_tag_output_len_in_bytes = tag_len;
    job->u.HMAC._hashed_auth_key_xor_ipad = message->key->inner;
    job->u.HMAC._hashed_auth_key_xor_opad = message->key->outer;
}

static void queue(IMB_MGR *manager, enum hash hash, const struct message *messages, size_t count,
                  uint8_t *tags, size_t tag_len) {
    for (size_t i = 0; i < count; i++) {
        describe(IMB_GET_NEXT_JOB(manager), hash, &messages[i], tags + i * tag_len, tag_len);
        IMB_JOB *done = IMB_SUBMIT_JOB_NOCHECK(manager);
        while (done) done = IMB_GET_COMPLETED_JOB(manager);
    }
    while (IMB_FLUSH_JOB(manager)) {}
}

static void burst(IMB_MGR *manager, enum hash hash, const struct message *messages, size_t count,
                  uint8_t *tags, size_t tag_len) {
    static IMB_JOB jobs[IMB_MAX_BURST_SIZE];
    for (size_t i = 0; i < count;) {
        uint32_t size = 0;
        for (; size < IMB_MAX_BURST_SIZE && i < count; size++, i++)
            describe(&jobs[size], hash, &messages[i], tags + i * tag_len, tag_len);
        IMB_SUBMIT_HASH_BURST_NOCHECK(manager, jobs, size, ALGORITHMS[hash]);
    }
}

void shim_submit(IMB_MGR *manager, enum hash hash, bool as_burst, const struct message *messages,
                 size_t count, uint8_t *tags, size_t tag_len) {
    (as_burst ? burst : queue)(manager, hash, messages, count, tags, tag_len);
}
