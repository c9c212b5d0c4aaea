import java.io.File;
import java.io.IOException;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;

/** Loads an XSD in the JDK's Xerces, and validates files by it: java Validate.java XSD [XML...]. */
final class Validate {
    private Validate() {}

    public static void main(String[] arguments) throws IOException, SAXException {
        SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        Schema schema = factory.newSchema(new File(arguments[0]));
        for (int position = 1; position < arguments.length; position++) {
            schema.newValidator().validate(new StreamSource(new File(arguments[position])));
        }
        System.out.printf("Xerces loads %s; %d files are valid%n", arguments[0], arguments.length - 1);
    }
}
