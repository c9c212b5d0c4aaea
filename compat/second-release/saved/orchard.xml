<?xml version="1.0" encoding="UTF-8"?>
<expressXML xmlns="urn:express:ORCHARD" xmlns:exp="urn:express:ORCHARD" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <header>
    <name>orchard.p21</name>
    <time_stamp>2026-12-18T00:00:00</time_stamp>
    <documentation>A model of schema/orchard.exp, with one graft that will not take</documentation>
  </header>
  <grafted_tree id="i1" tag="P1" fruit="pear" planted="2020" yields="0.0 12.5" rootstock="apple"/>
  <complexEntity id="i2" entities="grafted_tree trained_tree" tag="P2" note="on the south wall" fruit="pear" planted="2018" yields="" rootstock="quince" tiers="4"/>
  <row id="i3" tag="R1">
    <trees>
      <grafted_tree ref="i1" xsi:nil="true"/>
      <grafted_tree ref="i2" xsi:nil="true"/>
    </trees>
  </row>
  <harvest id="i4">
    <taken_from>
      <row ref="i3" xsi:nil="true"/>
    </taken_from>
    <picked>
      <crate_count-wrapper>2</crate_count-wrapper>
      <mass-wrapper>4.5</mass-wrapper>
    </picked>
  </harvest>
</expressXML>
