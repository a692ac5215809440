<?xml version="1.0" encoding="UTF-8"?>
<!-- Takes the submit report, which has In-Reply-To, and acknowledges a delivery, whose first reference is 0. -->
<scenario name="SM-over-IP receiver">
  <recv request="MESSAGE">
    <action>
      <ereg regexp="^ *submission$" search_in="hdr" header="In-Reply-To:" assign_to="isReport"/>
      <ereg regexp="sip:[^>]*" search_in="hdr" header="P-Asserted-Identity:" check_it="true" assign_to="gateway"/>
    </action>
  </recv>
  <send next="done" test="isReport">
    <![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:];tag=[call_number]
      [last_Call-ID:]
      [last_CSeq:]
      Content-Length: 0
    ]]>
  </send>
  <send retrans="500">
    <![CDATA[
      MESSAGE [$gateway] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:+447700900002@ims.example.com>;tag=report[call_number]
      To: <[$gateway]>
      P-Asserted-Identity: <tel:+447700900002>
      Call-ID: report///[call_id]
      In-Reply-To: [call_id]
      CSeq: 1 MESSAGE
      Max-Forwards: 70
      Content-Type: application/vnd.3gpp.sms
      Content-Length: 6

      \x02\x00\x41\x02\x00\x00
    ]]>
  </send>
  <recv response="202"/>
  <label id="done"/>
</scenario>
