<?xml version="1.0"?>
<!DOCTYPE catalogue [
  <!ELEMENT catalogue (item+)>
  <!ELEMENT item (#PCDATA | em)*>
  <!ELEMENT em (#PCDATA)>
  <!NOTATION png SYSTEM "image/png">
  <!ENTITY % texts "<!ENTITY site 'https://shop.example.org'>">
  %texts;
  <!ENTITY logo SYSTEM "logo.png" NDATA png>
  <!ENTITY offer "<em>2 for 3 &#8364;</em>">
  <!ATTLIST item
    link    CDATA       "&site;/"
    picture ENTITY      #IMPLIED
    stock   (yes | no)  #REQUIRED>
]>
<!-- Prices include tax. -->
<catalogue>
  <item stock="yes" link="&site;/tea?size=1&amp;sort=green">Grüner Tee, &offer;</item>
  <item stock="no" picture="logo"><![CDATA[Cups & <saucers>]]></item>
</catalogue>
