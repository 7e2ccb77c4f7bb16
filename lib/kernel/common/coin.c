#include "kernel/common/coin.h"

#include "base/numeric.h"

void mrf_coin_init(mrf_coin *coin) {
    for (int i = 0; i <= 256; i++)
        coin->bound[i] = mrf_logit(i / 256.0);
}

bool mrf_coin_settle(unsigned byte, uint64_t bits, double log_odds) {
    return (double)(bits >> 11) * 0x1p-53 < 256 * mrf_logistic(log_odds) - byte;
}
