<?xml version="1.0" encoding="UTF-8"?>
<!-- Carol in the lab: she takes no calls from Bob, and what she does not answer goes to him. -->
<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
  <incoming-communication-barring active="true">
    <cp:ruleset>
      <cp:rule id="not-bob">
        <cp:conditions>
          <cp:identity><cp:one id="tel:+447700900002"/></cp:identity>
        </cp:conditions>
        <cp:actions><allow>false</allow></cp:actions>
      </cp:rule>
    </cp:ruleset>
  </incoming-communication-barring>
  <communication-diversion active="true">
    <NoReplyTimer>10</NoReplyTimer>
    <cp:ruleset>
      <cp:rule id="no-answer">
        <cp:conditions><no-answer/></cp:conditions>
        <cp:actions>
          <forward-to><target>tel:+447700900002</target></forward-to>
        </cp:actions>
      </cp:rule>
    </cp:ruleset>
  </communication-diversion>
</simservs>
