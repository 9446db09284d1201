# What borrowers and lawmakers might do, with rates unchanged. Every multiple here is illustrative.
version: 1
description: A media campaign, a frozen housing market, and penalties abolished
caution: The multiples of the behavioural scenarios are illustrative.
scenarios:
  - name: media-campaign
    description: Advisers urge everyone to refinance.
    prepayment: { refinance: 2 }
  - name: frozen-housing-market
    description: Few people move house.
    prepayment: { move: 0.4 }
  - name: penalties-abolished
    description: Refinancing is free, and more people do it.
    penalties: 0
    prepayment: { refinance: 1.5 }
