<?xml version="1.0" encoding="UTF-8"?>
<!-- RP-DATA with reference 0x2a, for the service centre +447700900999: "hellohello" to +447700900002. -->
<scenario name="SM-over-IP sender">
  <send retrans="500">
    <![CDATA[
      MESSAGE sip:+447700900999@ims.example.com SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:+447700900001@ims.example.com>;tag=[call_number]
      To: <sip:+447700900999@ims.example.com>
      P-Asserted-Identity: <tel:+447700900001>
      Call-ID: [call_id]
      CSeq: 1 MESSAGE
      Max-Forwards: 70
      Content-Type: application/vnd.3gpp.sms
      Content-Length: 34

      \x00\x2a\x00\x07\x91\x44\x77\x00\x09\x90\x99\x16\x01\x01\x0c\x91\x44\x77\x00\x09\x00\x20\x00\x00\x0a\xe8\x32\x9b\xfd\x46\x97\xd9\xec\x37
    ]]>
  </send>
  <recv response="202"/>
</scenario>
