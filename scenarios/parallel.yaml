version: 1
description: Parallel shifts from -300bp to +300bp
scenarios:
  - { name: "-300bp", curve: -300bp }
  - { name: "-200bp", curve: -200bp }
  - { name: "-100bp", curve: -100bp }
  - { name: "-50bp", curve: -50bp }
  - { name: "+50bp", curve: 50bp }
  - { name: "+100bp", curve: 100bp }
  - { name: "+200bp", curve: 200bp }
  - { name: "+300bp", curve: 300bp }
