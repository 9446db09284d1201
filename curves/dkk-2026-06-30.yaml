# Curve: EIOPA's risk-free rates for Denmark, with no volatility adjustment. Beyond 20 years they are extrapolated.
# The rate model and the mortgage rates are illustrative: they are not fitted to any quote.
version: 1
description: EIOPA's Danish curve, with an illustrative rate model and refinancing rates
caution: The volatility and the mortgage rates of dkk-2026-06-30 are illustrative.
asOf: 2026-06-30
currency: DKK
curve:
  kind: zero
  compounding: annual
  quotes:
    1Y: 2.582%
    2Y: 2.597%
    3Y: 2.602%
    5Y: 2.618%
    7Y: 2.691%
    10Y: 2.84%
    15Y: 3.023%
    20Y: 3.088%
    25Y: 3.096%
    30Y: 3.11%
rates:
  model: hull-white
  meanReversion: 0.03
  volatility: 80bp
mortgageRates:
  10Y: { rate: 3.3%, tracks: duration }
  15Y: { rate: 3.6%, tracks: duration }
  20Y: { rate: 3.85%, tracks: duration }
  30Y: { rate: 4.15%, tracks: duration }
