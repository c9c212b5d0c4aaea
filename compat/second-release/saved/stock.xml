<?xml version="1.0" encoding="UTF-8"?>
<expressXML xmlns="urn:express:STOCK" xmlns:exp="urn:express:STOCK" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <header>
    <time_stamp>2026-01-31T14:30:00</time_stamp>
  </header>
  <label id="i2" name="a" label.id="b"/>
  <shelf id="i1" depth="0.4">
    <?express slots (#2,$,#2)?>
    <?express loads (((1),(2,3)),((4)))?>
  </shelf>
</expressXML>
